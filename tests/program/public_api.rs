//! Every item of the public API as released, used as another crate would. Tests are added
//! here, and none is changed.

use std::collections::HashSet;
use std::fmt::Debug;

use dacpaint::codec::{self, Decoded, Encoded, Error, Format};
use dacpaint::picture::{Bitmap, Depth, Document, Palette, Rgb, Size, SizeError};
use dacpaint::vga::{Kind, Mode};

fn is_a_value<T: Clone + Debug + Eq + Send + Sync + 'static>(value: &T) -> bool {
    value.clone() == *value
}

fn through_json<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T) -> (String, T) {
    let json = serde_json::to_string(value).unwrap();
    let read = serde_json::from_str(&json).unwrap();
    (json, read)
}

#[test]
fn sizes() {
    let size: Size = Size::new(3, 2).unwrap();
    assert_eq!((size.width(), size.height()), <(u32, u32)>::from(size));
    assert_eq!(("3x2".parse(), Size::try_from((3, 2))), (Ok(size), Ok(size)));
    assert_eq!((size.to_string(), through_json(&size)), ("3×2".into(), ("[3,2]".into(), size)));
    assert_eq!("3".parse::<Size>(), Err(SizeError::Syntax));
    assert_eq!(Size::new(0, 1), Err(SizeError::Empty(0, 1)));
    assert_eq!(Size::new(20_000, 1), Err(SizeError::Side(20_000, 1)));
    assert_eq!(Size::new(16_000, 16_000), Err(SizeError::Area(256_000_000)));
    let error: Box<dyn std::error::Error> = SizeError::Count(64, "layers").into();
    assert_eq!(error.to_string(), "over the limit of 64 layers");
    assert!(is_a_value(&size) && is_a_value(&SizeError::Syntax));
}

#[test]
fn colours_and_palettes() {
    let orange = Rgb([255, 128, 0]);
    assert_eq!((orange.to_string(), Rgb::default().0), ("ff8000".into(), [0; 3]));
    assert_eq!(HashSet::from([orange, through_json(&orange).1]).len(), 1);
    assert_eq!((Depth::new(6), Depth::new(7)), (Some(Depth::VGA), None));
    assert_eq!((Depth::VGA.narrow(255), Depth::VGA.widen(32)), (63, 130));

    let mut palette: Palette = [orange].into_iter().collect();
    palette.set(1, orange);
    assert_eq!((palette.colors(), palette[9]), (&[orange; 2][..], Rgb::default()));
    assert_eq!(Palette::from(Vec::<Rgb>::from(palette.clone())), palette);
    assert_eq!(through_json(&palette), ("[[255,128,0],[255,128,0]]".into(), palette.clone()));
    assert_eq!(Palette::default().colors().len(), 256);
    assert!(is_a_value(&orange) && is_a_value(&Depth::VGA) && is_a_value(&palette));
}

#[test]
fn documents() {
    let size = Size::new(2, 1).unwrap();
    let mut bitmap = Bitmap::new(size, 4);
    bitmap.pixels_mut()[1] = 5;
    assert_eq!((bitmap.size(), bitmap.pixels()), (size, &[4, 5][..]));

    let mut document = Document::new(bitmap.clone(), Palette::default());
    assert_eq!((document.size(), document.frame_count(), document.layer_count()), (size, 1, 1));
    assert_eq!((document.transparent(), document.comment()), (None::<u8>, ""));
    assert_eq!((document.bitmap(0, 0), document.bitmap(1, 0)), (Some(&bitmap), None));
    document.pixels_mut(0, 0).unwrap()[0] = 6;
    document.palette_mut().set(6, Rgb([1, 2, 3]));
    assert_eq!(document.palette()[document.bitmap(0, 0).unwrap().pixels()[0]], Rgb([1, 2, 3]));
    assert!(document.pixels_mut(0, 1).is_none() && is_a_value(&document) && is_a_value(&bitmap));
}

#[test]
fn codecs() {
    let document = Document::new(Bitmap::new(Size::new(2, 1).unwrap(), 4), Palette::default());
    for (name, format) in [("pkm", Format::PKM), ("pcx", Format::PCX), ("png", Format::PNG)] {
        assert_eq!((Format::from_name(name), format.name()), (Some(format), name));
        assert!(format.to_string().eq_ignore_ascii_case(name) && is_a_value(&format));
        let Encoded { bytes, companion, warnings, .. } = codec::encode(&document, format).unwrap();
        assert_eq!((companion, warnings), (None::<Vec<u8>>, Vec::<String>::new()));
        let Decoded { document: read, format: found, warnings, altered, .. } =
            codec::decode(&bytes).unwrap();
        assert_eq!((found, warnings, altered), (format, Vec::<String>::new(), false));
        assert_eq!(read.bitmap(0, 0), document.bitmap(0, 0));
    }

    assert_eq!(codec::decode(b"what is this").unwrap_err(), Error::Unknown);
    assert!(matches!(codec::decode(b""), Err(Error::Damaged(_))));
    let neo = codec::encode(&document, Format::from_name("neo").unwrap());
    assert!(matches!(neo, Err(Error::Unfit(_))));
    assert_eq!(Error::from(SizeError::Syntax), Error::Limit(SizeError::Syntax));
    let error: Box<dyn std::error::Error> = Error::Unsupported("why".to_owned()).into();
    assert!(error.to_string() == "why" && is_a_value(&Error::Unknown));
}

#[test]
fn video_modes() {
    let mode = |width, height| Mode::find(Size::new(width, height).unwrap()).unwrap();
    let kinds = [mode(320, 200), mode(320, 240), mode(640, 480), mode(640, 256)].map(Mode::kind);
    assert_eq!(kinds, [Kind::Mcga, Kind::ModeX, Kind::Vesa, Kind::ExtendedVesa]);
    assert_eq!((Mode::all().count(), kinds[1].to_string()), (60, "Mode X".into()));
    assert_eq!(
        (mode(640, 480).size().width(), mode(640, 480).vesa_number()),
        (640, Some(0x101u16))
    );
    assert_eq!(mode(320, 200).pixel_aspect(), (5u32, 6u32));
    assert_eq!(mode(320, 240).refresh_rate().map(f64::round), Some(60.0));
    assert!(is_a_value(&mode(320, 200)) && is_a_value(&Kind::Mcga));
}
