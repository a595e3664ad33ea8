//! The overwrite policy, checked on real files for every combination of what it looks at.

use std::fs;
use std::path::Path;

use super::policy::Risk;
use super::{Intent, Output, OverwritePolicy, Sources};
use crate::codec::{BitLayout, Feature, Format, WriteOptions};
use crate::picture::{Bitmap, Document, Palette, Size};
use crate::store::file::{Digest, File, Stamp};

/// Every case writes to this name, which is also that of the second file of [`LEVEL`].
const TARGET: &str = "a.tls";
const LEVEL: &str = "a.tlm";

/// Who is writing.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Writer {
    Forced,
    Script,
    Person,
    PersonWhoGaveUpTheComment,
}

/// What is at the target before the write.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Target {
    Missing,
    SameBytes,
    OtherBytes,
    Device,
}

/// What the new content is encoded as.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    NoPicture,
    Pcx,
    PcxWithLayout,
    Palette,
}

#[derive(Clone, Copy, Debug)]
struct Content {
    encoding: Encoding,
    intent: Intent,
    lost: &'static [Feature],
}

/// Which file a page came from.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Elsewhere,
    TargetAsPcx,
    TargetAsPalette,
    TargetOfNoFormat,
    LevelThatIncludesTarget,
}

#[derive(Clone, Copy, Debug)]
struct Source {
    origin: Origin,
    has_changed: bool,
    altered: bool,
    was_read: bool,
}

#[derive(Clone, Copy, Debug)]
struct Case {
    writer: Writer,
    target: Target,
    content: Content,
    own: Option<Source>,
    other: Option<Source>,
}

/// What the user is told when the write stops.
#[derive(Debug, PartialEq)]
struct Verdict {
    risk: Option<Risk>,
    lost: Vec<Feature>,
}

impl Case {
    fn expected_verdict(&self) -> Option<Verdict> {
        let risk = self.expected_risk();
        let lost = self.content.lost.to_vec();
        if self.asks_about_losses() || risk == Some(Risk::Source) {
            Some(Verdict { risk, lost })
        } else if risk.is_some() {
            Some(Verdict { risk, lost: Vec::new() })
        } else {
            None
        }
    }

    fn asks_about_losses(&self) -> bool {
        match (self.writer, self.content.intent) {
            (Writer::Person, Intent::Save) => !self.content.lost.is_empty(),
            (Writer::PersonWhoGaveUpTheComment, Intent::Save) => self.loses_frames(),
            _ => false,
        }
    }

    fn loses_frames(&self) -> bool {
        self.content.lost.contains(&Feature::Frames)
    }

    fn expected_risk(&self) -> Option<Risk> {
        let Content { intent, lost, .. } = self.content;
        match self.target {
            _ if self.writer == Writer::Forced => return None,
            Target::Missing | Target::Device => return None,
            Target::SameBytes if lost.is_empty() => return None,
            Target::SameBytes | Target::OtherBytes => {}
        }

        let is_script = self.writer == Writer::Script;
        let own = self.own.filter(|source| source.origin != Origin::Elsewhere);
        let other = self.other.filter(|source| source.origin != Origin::Elsewhere);
        let source = if intent == Intent::Extract { own.or(other) } else { own };
        if let Some(source) = source {
            if source.has_changed {
                return Some(Risk::Changed);
            }
            if source.altered {
                return Some(Risk::Altered);
            }
            let is_scripts_output = is_script && intent != Intent::Extract && !source.was_read;
            if !is_scripts_output && !self.is_all_of(source.origin) {
                return Some(Risk::Source);
            }
        }

        let is_plain_save = intent == Intent::Save && own.is_some();
        if is_script || is_plain_save { None } else { Some(Risk::Exists) }
    }

    /// Whether the new content may stand in for a source.
    fn is_all_of(&self, origin: Origin) -> bool {
        match (self.content.intent, self.content.encoding, origin) {
            (_, _, Origin::LevelThatIncludesTarget) => false,
            (_, Encoding::Palette, Origin::TargetAsPalette) => !self.loses_frames(),
            (Intent::Extract, _, _) => false,
            (_, Encoding::Pcx, Origin::TargetAsPcx) => !self.loses_frames(),
            _ => self.content.lost.is_empty(),
        }
    }
}

impl Writer {
    const ALL: [Self; 4] =
        [Self::Forced, Self::Script, Self::Person, Self::PersonWhoGaveUpTheComment];

    fn policy(self) -> OverwritePolicy<'static> {
        match self {
            Self::Forced => OverwritePolicy::Force,
            Self::Script => OverwritePolicy::SpareSources,
            Self::Person => OverwritePolicy::Ask { accepted: &[] },
            Self::PersonWhoGaveUpTheComment => {
                OverwritePolicy::Ask { accepted: &[Feature::Comment] }
            }
        }
    }
}

impl Target {
    const ALL: [Self; 4] = [Self::Missing, Self::SameBytes, Self::OtherBytes, Self::Device];

    fn create(self, output: &Output) {
        match self {
            Self::Missing => {}
            Self::SameBytes => force(output),
            Self::OtherBytes => fs::write(output.path(), "old").unwrap(),
            Self::Device => std::os::unix::fs::symlink("/dev/null", output.path()).unwrap(),
        }
    }
}

impl Content {
    fn all() -> Vec<Self> {
        let mut all =
            vec![Self { encoding: Encoding::NoPicture, intent: Intent::Extract, lost: &[] }];
        for encoding in [Encoding::Pcx, Encoding::PcxWithLayout, Encoding::Palette] {
            for intent in [Intent::Save, Intent::Copy, Intent::Extract] {
                for lost in [&[][..], &[Feature::Comment], &[Feature::Frames, Feature::Comment]] {
                    all.push(Self { encoding, intent, lost });
                }
            }
        }
        all
    }

    fn encode<'a>(self, path: &Path, document: &'a Document) -> Output<'a> {
        let (format, layout) = match self.encoding {
            Encoding::NoPicture => return Output::from_bytes(path, b"new".to_vec(), Vec::new()),
            Encoding::Pcx => (Format::PCX, None),
            Encoding::PcxWithLayout => (Format::PCX, Some(BitLayout::Packed)),
            Encoding::Palette => (format("gpl"), None),
        };
        let options = WriteOptions { layout, ..WriteOptions::default() };
        let mut output = Output::picture(path, document, format, &options, self.intent).unwrap();
        output.lost = self.lost.to_vec();
        output
    }
}

impl Source {
    /// Every source that a page can have, and `None` for a page without a file.
    fn all() -> Vec<Option<Self>> {
        // This one would be at risk in every way, if it were written to.
        let elsewhere =
            Self { origin: Origin::Elsewhere, has_changed: true, altered: true, was_read: true };
        let mut all = vec![None, Some(elsewhere)];
        for origin in [
            Origin::TargetAsPcx,
            Origin::TargetAsPalette,
            Origin::TargetOfNoFormat,
            Origin::LevelThatIncludesTarget,
        ] {
            for has_changed in [false, true] {
                for altered in [false, true] {
                    for was_read in [false, true] {
                        all.push(Some(Self { origin, has_changed, altered, was_read }));
                    }
                }
            }
        }
        all
    }

    fn to_file(self, folder: &Path) -> File {
        let (name, format) = match self.origin {
            Origin::Elsewhere => ("b.pcx", Some(Format::PCX)),
            Origin::TargetAsPcx => (TARGET, Some(Format::PCX)),
            Origin::TargetAsPalette => (TARGET, Some(format("gpl"))),
            Origin::TargetOfNoFormat => (TARGET, None),
            Origin::LevelThatIncludesTarget => (LEVEL, Some(format("tlm"))),
        };
        let path = folder.join(name);
        // The folder's stamp serves as one that the file does not have.
        let stamp = Stamp::of(if self.has_changed { folder } else { &path });
        File { format, stamp, altered: self.altered, was_read: self.was_read, ..File::named(&path) }
    }
}

fn format(name: &str) -> Format {
    Format::from_name(name).unwrap()
}

fn blank_picture() -> Document {
    Document::new(Bitmap::new(Size::fixed(16, 16), 0), Palette::default())
}

fn force(output: &Output) {
    let conflict = output.write(Sources::default(), OverwritePolicy::Force).unwrap();
    assert!(conflict.is_none());
}

fn verdict(output: &Output, sources: Sources, writer: Writer) -> Option<Verdict> {
    let conflict = output.conflict(sources, writer.policy())?;
    Some(Verdict { risk: conflict.risk, lost: conflict.lost })
}

/// Checks every writer, content and target with each of these pairs of sources: that of the page
/// which is written, and that of the other page.
fn check_policy(pairs: &[(Option<Source>, Option<Source>)]) {
    let document = blank_picture();
    for content in Content::all() {
        for target in Target::ALL {
            let folder = tempfile::tempdir().unwrap();
            let output = content.encode(&folder.path().join(TARGET), &document);
            target.create(&output);

            for &(own, other) in pairs {
                let own_file = own.map(|source| source.to_file(folder.path()));
                let other_file = other.map(|source| source.to_file(folder.path()));
                let sources = Sources { own: own_file.as_ref(), other: other_file.as_ref() };
                for writer in Writer::ALL {
                    let case = Case { writer, target, content, own, other };
                    let verdict = verdict(&output, sources, writer);
                    assert_eq!(verdict, case.expected_verdict(), "{case:#?}");
                }
            }
        }
    }
}

#[test]
fn the_policy_holds_for_every_source_of_either_page() {
    let changed_target =
        Source { origin: Origin::TargetAsPcx, has_changed: true, altered: false, was_read: true };
    let mut pairs = Vec::new();
    for source in Source::all() {
        pairs.push((source, None));
        pairs.push((None, source));
        pairs.push((source, Some(changed_target)));
    }
    check_policy(&pairs);
}

#[test]
#[ignore = "slow: half a million cases"]
fn the_policy_holds_for_every_pair_of_sources() {
    let mut pairs = Vec::new();
    for own in Source::all() {
        for other in Source::all() {
            pairs.push((own, other));
        }
    }
    check_policy(&pairs);
}

#[test]
fn the_second_file_of_a_level_is_guarded_like_the_first() {
    let folder = tempfile::tempdir().unwrap();
    let second_file = folder.path().join(TARGET);
    let mut document = blank_picture();
    document.meta.grid = Some(Size::fixed(16, 16));
    let options = WriteOptions::default();
    let path = folder.path().join(LEVEL);
    let level = Output::picture(&path, &document, format("tlm"), &options, Intent::Copy).unwrap();
    let risk = |sources, writer| verdict(&level, sources, writer)?.risk;
    assert_eq!(risk(Sources::default(), Writer::Person), None);

    fs::write(&second_file, "old").unwrap();
    assert_eq!(risk(Sources::default(), Writer::Person), Some(Risk::Exists));
    assert_eq!(risk(Sources::default(), Writer::Script), None);

    let source =
        File { digest: Digest::of(&second_file), was_read: true, ..File::named(&second_file) };
    let sources = Sources { own: Some(&source), other: None };
    assert_eq!(risk(sources, Writer::Script), Some(Risk::Source));
}
