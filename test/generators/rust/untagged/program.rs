//! Runs the case that its first argument names. A case fails by panicking or by returning an error.

use std::collections::HashSet;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use untagged::*;

fn main() -> Result<()> {
    match std::env::args().nth(1).unwrap_or_default().as_str() {
        "values" => values(),
        "bigints" => bigints(),
        "unions" => unions(),
        "arguments" => arguments(),
        "bases" => bases(),
        "constants" => constants(),
        "traits" => traits(),
        "streams" => streams(),
        "errors" => errors(),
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

    fn bigint(&mut self) -> BigInt {
        let digits: String = (0..=self.below(45)).map(|_| self.below(10).to_string()).collect();
        format!("{}{digits}", ["", "-"][self.below(2) as usize]).parse().unwrap()
    }

    /// Short ones come back as base64, and long ones in the attachment.
    fn bytes(&mut self) -> Vec<u8> {
        let limit = [8, 3000][self.below(2) as usize];
        (0..self.below(limit)).map(|_| self.below(256) as u8).collect()
    }

    fn value(&mut self, depth: u64) -> AnyValue {
        match self.below(if depth == 0 { 5 } else { 8 }) {
            0 => self.bigint().into(),
            1 => self.bytes().into(),
            2 => [f64::INFINITY, f64::NEG_INFINITY, 0.5][self.below(3) as usize].into(),
            3 => RegExp::new("a+\\d", ["", "gi"][self.below(2) as usize]).into(),
            4 => Error::other("outer").with_cause(Error::other("inner")).into(),
            5 => AnyValue::Set(vec![self.value(depth - 1), "last".into()]),
            6 => AnyValue::Map(vec![(self.value(depth - 1), self.value(depth - 1))]),
            _ => Vec::from_iter((0..self.below(5)).map(|_| self.value(depth - 1))).into(),
        }
    }
}

fn values() -> Result<()> {
    let mut dice = Dice(1);
    for value in (0..300).map(|_| dice.value(3)) {
        assert_eq!(echo(value.clone())?, value);
    }
    assert_eq!(echo(1_i64 << 53)?, AnyValue::BigInt((1_i64 << 53).into()));
    assert_eq!(echo((1_i64 << 53) - 1)?, AnyValue::Number(9_007_199_254_740_991.0));
    Ok(())
}

fn bigints() -> Result<()> {
    let mut dice = Dice(2);
    for (a, b) in (0..300).map(|_| (dice.bigint(), dice.bigint())) {
        assert_eq!(compare(&a, &b)?, f64::from(a.cmp(&b) as i8), "{a} and {b}");
    }
    assert_eq!("-000".parse(), Ok(BigInt::from(0)));
    assert_eq!(i128::try_from(BigInt::from(i128::MIN)), Ok(i128::MIN));
    assert_eq!(u8::try_from(BigInt::from(256)).unwrap_err().message(), "256 does not fit in u8.");
    assert!(["", "-", "1.5", "1e3", " 1"].iter().all(|text| text.parse::<BigInt>().is_err()));
    Ok(())
}

fn unions() -> Result<()> {
    let members: [Scalar; 8] = [
        f64::INFINITY.into(),
        "Infinity".into(),
        BigInt::from(7).into(),
        vec![1_u8].into(),
        RegExp::new("a", "i").into(),
        Refusal::new("No.").code_("E1").into(),
        ("a".to_owned(), true).into(),
        HashSet::from(["a".to_owned()]).into(),
    ];
    for member in members {
        assert_eq!(echo_member(member.clone())?, member);
    }
    Ok(())
}

fn arguments() -> Result<()> {
    assert_eq!(describe_rest("a")?, r#"["a",null,[]]"#);
    assert_eq!(describe_rest_with("a", None, [1.0])?, r#"["a",null,[1]]"#);
    assert_eq!(describe_rest_with("a", Some("b"), [])?, r#"["a","b",[]]"#);
    let keys = keys_in_order(('a'..='z').map(|letter| (letter, true)))?;
    assert_eq!(keys, HashSet::from([String::from_iter('a'..='z')]));
    Ok(())
}

fn bases() -> Result<()> {
    let link = NamedLink::new("a").next(Some(Link::default())).twin(NamedLink::new("b"));
    assert_eq!(Link::from(link.clone()), Link::default().next(Some(Link::default())));
    assert_eq!(Twinned::from(link), Twinned::default().twin(NamedLink::new("b")));
    Ok(())
}

fn constants() -> Result<()> {
    assert_eq!(settings()?, settings()?);
    Ok(())
}

fn traits() -> Result<()> {
    let object = Unprintable::new()?;
    assert!(format!("{object}").contains("No words."));
    let items = Vec::from_iter(&object);
    assert!(matches!(&items[..], [Err(error)] if error.reason() == "No items."), "{items:?}");
    Ok(())
}

fn streams() -> Result<()> {
    let mut rest = letters()?;
    rest.next();
    assert_eq!(join_now(rest)?, "bcd");

    let failing = || [Ok("a".to_owned()), Err(Error::other("torn"))];
    assert_eq!(join_now(Stream_::try_new(failing())).unwrap_err().message(), "Parameter 'parts': torn");
    assert!(first_three(AsyncStream::try_new(failing())).unwrap_err().message().contains("torn"));

    // The iterator owns the sender, so the channel ends when the library stops reading.
    let (sender, receiver) = mpsc::channel::<()>();
    let endless = std::iter::repeat_with(move || sender.clone()).map(|_| "x");
    assert_eq!(first_three(AsyncStream::new(endless))?, "xxx");
    assert_eq!(receiver.recv_timeout(Duration::from_secs(30)), Err(RecvTimeoutError::Disconnected));
    Ok(())
}

fn errors() -> Result<()> {
    let forbidden = || Forbidden::new("No.", "ann").code_("E1").with_cause(Error::other("expired"));
    assert_eq!(describe_failure(move || Err(forbidden().into()))?, "No.|E1|ann|expired");
    assert_eq!(describe_refusal(forbidden())?, "No.|E1|ann|expired");

    let error = fail_plainly().unwrap_err();
    assert_eq!((error.kind(), error.name(), error.reason()), (ErrorKind_::Other, Some("TypeError"), "Not a file."));
    assert_eq!((error.field("code"), error.cause_value()), (Some("EISDIR".into()), Some(7.into())));
    Ok(())
}
