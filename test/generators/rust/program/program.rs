//! Runs the case that its first argument names. A case fails by panicking or by returning an error.

use std::collections::BTreeMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, UNIX_EPOCH};

use edges::*;

fn main() -> Result<()> {
    match std::env::args().nth(1).unwrap_or_default().as_str() {
        "connect" => connect(),
        "disconnect" => disconnects(),
        "values" => values(),
        "exhaustive" => exhaustive(),
        "dates" => dates(),
        "surrogates" => surrogates(),
        "refusals" => refusals(),
        "collections" => collections(),
        "nulls" => nulls(),
        "types" => types(),
        "plugin" => plugin(),
        "panic" => panics(),
        "idle" => idle(),
        "closures" => closures(),
        "releases" => releases(),
        "uncaught" => subtract(Duration::ZERO, Duration::from_secs(1)).map(drop),
        other => panic!("There is no case '{other}'."),
    }
}

/// A linear congruential generator, with a fixed seed.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 8) % limit
    }

    fn text(&mut self) -> String {
        const PIECES: [&str; 10] = ["$handle", "$data", "$as", "$error", "\\ud800", "\"", "\0", "𝄞", "é", "\r\n"];
        (0..self.below(3)).map(|_| PIECES[self.below(10) as usize]).collect()
    }

    fn value(&mut self, depth: u64, shape: &Shape) -> AnyValue {
        match self.below(if depth == 0 { 7 } else { 11 }) {
            0 => AnyValue::Null,
            1 => (self.below(2) == 0).into(),
            2 => ((self.below(1 << 53) as f64 - 4e15) * 10f64.powi(self.below(500) as i32 - 250)).into(),
            3 => self.text().into(),
            4 => shape.into(),
            5 => (UNIX_EPOCH + Duration::from_millis(self.below(1 << 42))).into(),
            6 => Url::from("https://example.test/a").into(),
            7 | 8 => Vec::from_iter((0..self.below(4)).map(|_| self.value(depth - 1, shape))).into(),
            _ => BTreeMap::from_iter((0..self.below(4)).map(|_| (self.text(), self.value(depth - 1, shape)))).into(),
        }
    }
}

fn code_of<T: std::fmt::Debug>(outcome: Result<T>) -> ErrorCode {
    outcome.unwrap_err().code().clone()
}

fn disconnects() -> Result<()> {
    let shape = create_shape()?;
    disconnect();
    assert_eq!(code_of(shape.scale()), ErrorCode::ConnectionFailed);
    Ok(())
}

fn values() -> Result<()> {
    let (mut dice, shape) = (Dice(1), create_shape()?);
    let deep = (0..200).fold(AnyValue::Null, |inner, _| vec![inner].into());
    for value in (0..300).map(|_| dice.value(3, &shape)).chain([deep]) {
        assert_eq!(echo_any(value.clone())?, value);
    }
    Ok(())
}

/// The library uses none of the later kinds of value, so a `match` needs no arm for them.
fn exhaustive() -> Result<()> {
    match echo_any(f64::NAN)? {
        AnyValue::Number(number) => assert!(number.is_nan()),
        AnyValue::Null | AnyValue::Bool(_) | AnyValue::String(_) | AnyValue::Array(_) => panic!("It is data."),
        AnyValue::Object(_) | AnyValue::Handle(_) | AnyValue::Date(_) | AnyValue::Url(_) => panic!("It is an object."),
    }
    assert!(large_number().unwrap_err().message().contains("feature 'extended-values'"));
    Ok(())
}

fn dates() -> Result<()> {
    const LAST: i64 = 8_640_000_000_000_000;
    const LEAP_DAY_OF_2000: i64 = 951_782_400_000;
    let mut dice = Dice(2);
    let random = (0..500).map(|_| (dice.below(2 * LAST as u64) as i64 - LAST) >> dice.below(16));
    for millis in random.chain([0, -1, LAST, -LAST, LEAP_DAY_OF_2000, LEAP_DAY_OF_2000 - 1]) {
        let distance = Duration::from_millis(millis.unsigned_abs());
        let date = if millis < 0 { UNIX_EPOCH - distance } else { UNIX_EPOCH + distance };
        assert_eq!((date_at(millis)?, time_of(date)?), (date, millis));
    }
    assert_eq!(subtract(TICK, Duration::from_millis(500))?, Duration::from_micros(1_000_250));
    assert_eq!(NEVER, -1.0);
    Ok(())
}

fn surrogates() -> Result<()> {
    const UNITS: [u16; 8] = [0xD800, 0xDBFF, 0xDC00, 0xDFFF, b'\\' as u16, b'u' as u16, b'd' as u16, b'0' as u16];
    let mut dice = Dice(3);
    for _ in 0..300 {
        let units = Vec::from_iter((0..dice.below(8)).map(|_| UNITS[dice.below(8) as usize]));
        assert_eq!(from_code_units(units.iter().copied().map(i64::from))?, String::from_utf16_lossy(&units));
    }
    Ok(())
}

fn refusals() -> Result<()> {
    let error = echo_any(vec![i64::MAX]).unwrap_err();
    assert_eq!((error.code(), error.parameter()), (&ErrorCode::InvalidArgument, Some("value")));
    let error = date_at(i64::MAX).unwrap_err();
    assert_eq!((error.code(), error.parameter()), (&ErrorCode::TypeMismatch, Some("milliseconds")));
    connect()
}

/// A collection of the program's behaves as one of the library's does.
fn collections() -> Result<()> {
    for list in [LiveList::from(["a", "b"]), copy_list(["a", "b"])?] {
        list.push("c")?;
        list.insert(3, "d")?;
        list.set(0, "z")?;
        assert_eq!(code_of(list.insert(5, "x")), ErrorCode::ArgumentOutOfRange);
        assert_eq!(code_of(list.set(4, "x")), ErrorCode::ArgumentOutOfRange);
        assert_eq!((list.remove(1)?, list.remove(3)?, list.get(3)?), (true, false, None));
        assert_eq!((list.index_of("d")?, list.index_of("b")?, list.len()?), (Some(2), None, 3));
        assert_eq!(copy_list(&list)?.to_vec()?, ["z", "c", "d"]);
        list.clear()?;
        assert!(list.is_empty()?);
    }
    for dict in [LiveDict::from([(-1, "a")]), copy_dict([(-1, "a")])?] {
        dict.insert(2, "b")?;
        assert_eq!(copy_dict(&dict)?.to_map()?, BTreeMap::from([(-1, "a".into()), (2, "b".into())]));
        assert_eq!((dict.remove(-1)?, dict.remove(-1)?, dict.contains_key(2)?), (true, false, true));
        assert_eq!((dict.keys()?, dict.values()?, dict.get(2)?), (vec![2], vec!["b".into()], Some("b".into())));
        dict.clear()?;
        assert!(dict.is_empty()?);
    }
    Ok(())
}

fn nulls() -> Result<()> {
    assert_eq!(show_patch(Patch::default())?, "{}");
    assert_eq!(show_patch(Patch::default().title(None))?, r#"{"title":null}"#);
    assert_eq!(show_patch(Patch::default().title(Some("a")))?, r#"{"title":"a"}"#);
    Ok(())
}

fn types() -> Result<()> {
    let circle = create_circle()?;
    assert_eq!(create_shape()?.downcast::<Circle>(), None);
    assert_eq!(Shape::from(&circle).downcast(), Some(circle.clone()));
    assert_eq!(circle.scale_with()?, "the library's own");
    assert_eq!(circle.scale_with_(2.0)?, "scale 2");
    Ok(())
}

fn plugin() -> Result<()> {
    let ring = plugged_in()?.remove(0);
    assert_eq!(Shape::from(&ring).downcast::<Circle>().unwrap().scale()?, "scale 1");
    Ok(())
}

fn panics() -> Result<()> {
    let error = run_now(|| panic!("gave up after {}", create_shape()?.scale()?)).unwrap_err();
    assert_eq!(error.code(), &ErrorCode::CallbackError);
    assert!(error.message().contains("it panicked: gave up after scale 1"), "{error}");
    connect()
}

fn idle() -> Result<()> {
    let (sender, receiver) = mpsc::channel();
    run_later(move |token| {
        token.wait();
        sender.send(is_aborted(token)?).map_err(Error::other)
    })?;
    assert_eq!(receiver.recv(), Ok(true));
    Ok(())
}

fn closures() -> Result<()> {
    let (sender, receiver) = mpsc::channel::<()>();
    run_now(move || Ok(format!("{sender:?}")))?;
    for _ in 0..1000 {
        collect_garbage()?;
        if receiver.recv_timeout(Duration::from_millis(20)) == Err(RecvTimeoutError::Disconnected) {
            return Ok(());
        }
    }
    panic!("The closure was never dropped.");
}

/// Receives one object 1001 times and 1000 others once, and sends 1000 tokens that never fire.
fn releases() -> Result<()> {
    let kept = create_shape()?;
    for _ in 0..1000 {
        create_shape()?.scale()?;
        echo_any(&kept)?;
        is_aborted(CancellationToken::new())?;
    }
    // A batch that is not full goes with the next call once it has waited.
    std::thread::sleep(Duration::from_millis(100));
    kept.scale().map(drop)
}
