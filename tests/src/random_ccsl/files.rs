//! Spreads a spec over files, and sets its options.

use std::path::PathBuf;

use ccsl_codegen::Silent;

use super::{
    Construct,
    clockrdl::{PARTS, PARTS_FILE},
    writer::Writer,
};
use crate::sample::Sample;

const INCLUDE_FOLDER: &str = "vendor";

impl Writer<'_> {
    pub(super) fn into_sample(mut self, body: &str) -> Sample {
        let choices = self.choices;
        let mut sample = Sample::default();
        let mut folder = PathBuf::new();
        let mut imports = self.clockrdl_imports.clone();
        let mut imported = Vec::new();
        if imports.contains(&PARTS_FILE) {
            imported.push((PARTS_FILE, PARTS.to_owned()));
            sample.silent =
                choices.pick(&[None, None, Some(Silent::Any), Some(Silent::Interleaved)]);
        }
        for (name, construct) in
            [("base.ccsl", Construct::Import), ("more.ccsl", Construct::DiamondImport)]
        {
            if self.file_items.is_empty() || !choices.maybe(40, construct) {
                break;
            }
            let items = self.file_items.drain(..choices.count(1..=self.file_items.len())).collect();
            imported.push((name, self.file(&imports, items)));
            imports.push(name);
        }
        if !imported.is_empty() && choices.maybe(20, Construct::IncludeFolder) {
            folder.push(INCLUDE_FOLDER);
            sample.include = Some(folder.clone());
        }

        let mut items = self.file_items.clone();
        items.push(format!("spec Main {body}"));
        if choices.maybe(10, Construct::RootOption) {
            items.push("spec Other { clock a, b; a alternates b; }".to_owned());
            sample.root = Some("Main".to_owned());
        }
        sample.files.push(("main.ccsl".into(), self.file(&imports, items)));
        sample.files.extend(imported.into_iter().map(|(name, text)| (folder.join(name), text)));
        sample.queue_capacity =
            choices.maybe(80, Construct::SmallQueueCapacity).then(|| choices.count(1..=4));
        sample
    }

    fn file(&self, imports: &[&str], mut items: Vec<String>) -> String {
        if self.choices.chance(30) {
            self.choices.shuffle(&mut items);
        }
        let imports = imports.iter().map(|path| format!("import {path:?};"));
        imports.chain(items).map(|item| item + "\n").collect()
    }
}
