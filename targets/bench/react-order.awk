# The flash and RAM of each variant beside its original, from the lines of `sizes` in `measure-react.sh`.

{ flash[$2, $3] = $4; ram[$2, $3] = $5 }
$1 == "variant" { names[++count] = $2; variants[count] = $3 }

function columns(what, bytes, name, variant,    ratio) {
    ratio = bytes[name, variant] / bytes[name, "generated"]
    if (ratio < 0.85 || ratio > 1.15)
        failures = failures sprintf("FAILED the %s ratio of %s, %s is %.2f, not within 15%%\n", what, name, variant, ratio)
    return sprintf("%d | %d | %.2f", bytes[name, variant], bytes[name, "generated"], ratio)
}

END {
    if (count == 0) exit 1
    print "| Bytes of `react` on Cortex-M3 | Flash | Original | Ratio | RAM | Original | Ratio |"
    print "|---|--:|--:|--:|--:|--:|--:|"
    for (i = 1; i <= count; i++)
        printf "| %s, %s | %s | %s |\n", names[i], variants[i],
            columns("flash", flash, names[i], variants[i]), columns("RAM", ram, names[i], variants[i])
    print failures
    exit failures != ""
}
