# The flash and RAM of `react` beside the twins, from the lines of `sizes` in `measure-react.sh`.

{ flash[$2, $3] = $4; ram[$2, $3] = $5 }
$3 == "twin" { members[$1] = members[$1] " " $2 }

function at_most(what, figure, limit) {
    if (has_limits && !(figure > 0 && figure <= limit))
        failures = failures sprintf("FAILED %s is %.2f, over %.2f\n", what, figure, limit)
}

function rows(group,    names, count, i, name, flash_ratio, ram_ratio) {
    count = split(members[group], names)
    for (i = 1; i <= count; i++) {
        name = names[i]
        flash_ratio = flash[name, "generated"] / flash[name, "twin"]
        ram_ratio = ram[name, "generated"] / ram[name, "twin"]
        printf "| %s | %d | %d | %.2f | %s | %d | %d | %.2f | %s |\n", name,
            flash[name, "generated"], flash[name, "twin"], flash_ratio, flash[name, "statig"],
            ram[name, "generated"], ram[name, "twin"], ram_ratio, ram[name, "statig"]
        if (group == "everyday") at_most("the flash ratio of " name, flash_ratio, 3)
        flash_logs += log(flash_ratio); ram_logs += log(ram_ratio); cases++
    }
    if (count == 0) return
    flash_mean = exp(flash_logs / cases); ram_mean = exp(ram_logs / cases)
    printf "| geometric mean of %d | | | %.2f | | | | %.2f | |\n", cases, flash_mean, ram_mean
}

END {
    if (NR == 0) exit 1
    print "| Bytes of `react` on " core " | Flash | Twin | Ratio | statig | RAM | Twin | Ratio | statig |"
    print "|---|--:|--:|--:|--:|--:|--:|--:|--:|"
    rows("everyday")
    at_most("the geometric mean of flash", flash_mean, 1.5)
    at_most("the geometric mean of RAM", ram_mean, 1.5)
    rows("family")
    print failures
    exit failures != ""
}
