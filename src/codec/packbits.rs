//! PackBits, the run-length coding of IFF and Degas Elite. A control byte `n` is followed by
//! `n + 1` plain bytes, or if it is negative, by one byte that repeats `1 - n` times.

pub(super) const MOST_BYTES_A_BYTE: usize = 64;

/// Unpacks up to `length` bytes, and returns them with the data that is left.
pub(super) fn unpack(mut data: &[u8], length: usize) -> (Vec<u8>, &[u8]) {
    let mut bytes = Vec::with_capacity(length.min(data.len().saturating_mul(MOST_BYTES_A_BYTE)));
    while bytes.len() < length {
        data = match *data {
            [128, ..] => &data[1..],
            [control @ 129..=255, value, ..] => {
                bytes.resize(bytes.len() + 257 - usize::from(control), value);
                &data[2..]
            }
            [control @ 0..128, ..] => {
                let (plain, rest) =
                    data[1..].split_at((usize::from(control) + 1).min(data.len() - 1));
                bytes.extend(plain);
                rest
            }
            _ => break,
        };
    }
    bytes.truncate(length);
    (bytes, data)
}

pub(super) fn pack(mut line: &[u8], file: &mut Vec<u8>) {
    while let [value, ..] = *line {
        let reach = &line[..line.len().min(128)];
        let run = reach.iter().take_while(|&&byte| byte == value).count();
        let length = if run > 1 {
            file.extend([(257 - run) as u8, value]);
            run
        } else {
            // A pair within plain bytes costs less left where it is.
            let plain = reach
                .windows(3)
                .position(|three| three[0] == three[1] && three[1] == three[2])
                .unwrap_or(reach.len());
            file.push(plain as u8 - 1);
            file.extend(&line[..plain]);
            plain
        };
        line = &line[length..];
    }
}
