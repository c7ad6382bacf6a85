#[ccsl(lang = ccsl)] "absent.txt";
pub struct Light = light_ccsl { Specification S { Clock a, b [ Alternates a ~ b ] } },
struct Rule = rules { on A: B within 1.5; }
