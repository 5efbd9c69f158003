use std::collections::{BTreeSet, HashSet};
use std::fmt;

use ordinary::serde_json::{json, Value as Json};
use ordinary::*;

fn main() {
    classes();
    signatures();
    types();
    values();
    streams();
    errors();
    protocols();
}

fn scenario(name: &str, run: impl FnOnce() -> Result<Json>) {
    let result = run().unwrap_or_else(|error| json!({ "unexpected": format!("{error:?}") }));
    println!("{name}={result}");
}

fn error_of<T>(outcome: Result<T>) -> Result<Error> {
    outcome.err().ok_or(Error::other("The call did not fail."))
}

fn not_found(error: &Error) -> Result<NotFound> {
    error.downcast().ok_or(Error::other(format!("It is no NotFound: {error:?}")))
}

fn all<T>(items: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    items.into_iter().collect()
}

fn tea() -> Item {
    Item::new("tea", 2.5)
}

fn classes() {
    scenario("a class is constructed, with or without its optional arguments", || {
        let (ann, bob) = (Cart::new("Ann")?, Cart::new_with("Bob", CartCurrency::Usd)?);
        Ok(json!([ann.owner()?, ann.currency()?.as_str(), bob.currency()?.as_str()]))
    });
    scenario("static members are called, read and written", || {
        let total = Cart::parse("Cy:a,b")?.total()?;
        Cart::set_made(10.0)?;
        Cart::new("Ann")?;
        Ok(json!([total, Cart::limit()?, Cart::made()?]))
    });
    scenario("a subclass has its own constructor, and passes for its base", || {
        let cart = GiftCart::new("Ann", "Bob")?.add([tea()])?;
        Ok(json!([cart.recipient()?, cart.owner()?, pay(&cart)?.print()?]))
    });
    scenario("a class with a private constructor comes from a static method", || {
        let square = Square::of(3.0)?;
        Ok(json!([square.area()?, square.describe()?]))
    });
    scenario("the default export has its declared name", || Ok(json!(greet("Ann")?)));
    scenario("a DTO that extends another is accepted for it", || {
        let gift = wrap(tea(), "Bob")?;
        Ok(json!([gift.to.clone(), label_of(gift.into())?]))
    });
    scenario("a namespace holds functions, classes, constants and namespaces", || {
        use geometry::{distance, units, Path, Point, SIDES};
        let (from, to) = (Point::new(0.0, 0.0), Point::new(3.0, 4.0));
        let path = Path::new([from.clone(), to.clone()])?;
        Ok(json!([distance(from, to)?, path.count()?, units::to_inches(5.08)?, SIDES]))
    });
}

fn signatures() {
    scenario("a rest parameter takes any number of arguments", || {
        let total = Cart::new("Ann")?.add([tea(), tea()])?.total()?;
        Ok(json!([sum([])?, sum([1.0, 2.0, 3.0])?, join_all("-", ["a", "b"])?, total]))
    });
    scenario("each overload is called", || {
        let plain = |result| match result {
            StringOrNumber::String(text) => json!(text),
            StringOrNumber::Number(number) => json!(number),
        };
        Ok(json!([
            plain(double("ab")?),
            plain(double(4.0)?),
            plain(double_with(4.0, 3.0)?),
            Span::new("2-5")?.end()?,
            Span::new_with(1.0, 9.0)?.end()?,
        ]))
    });
}

fn types() {
    scenario("types written in place are DTOs and enums", || {
        let measured = measure(MeasureBox::new(2.0, 3.0), MeasureUnit::Cm)?;
        let radius = match grow(OutlineCircle::new(OutlineCircleKind::Circle, 2.0))? {
            Outline::OutlineCircle(circle) => Some(circle.radius),
            Outline::OutlineRectangle(_) => None,
        };
        Ok(json!([measured.area, measured.unit, radius]))
    });
    scenario("a tuple crosses both ways", || Ok(json!(swap(("a".into(), 1.0))?)));
    scenario("applied types are resolved", || {
        let page = first_page(Cart::parse("Cy:a,b")?)?;
        Ok(json!([page.entries[0].name, page.has_more, with_defaults(PartialItem::default().price(2.0))?.name]))
    });
    scenario("a type parameter, a recursive type and `object` take any data", || {
        let nested: Vec<AnyValue> = vec![1.into(), json!([2, [3]]).into()];
        let content = Box_::new(7)?.content()?;
        Ok(json!([identity("x")?.to_json(), content.to_json(), depth_of(nested)?, keys_of(json!({ "a": 1 }))?]))
    });
    scenario("a computed constant is fetched", || Ok(json!([VERSION, primes()?, unit_square()?.side()?])));
}

fn values() {
    scenario("a bigint is exact, also as unknown", || {
        let large = BigInt::from(1_u128 << 64);
        let AnyValue::BigInt(echoed) = identity(large.clone())? else { return Ok(json!("no bigint")) };
        Ok(json!([square(large)?.to_string(), i64::try_from(square(-3)?)?.to_string(), echoed.to_string()]))
    });
    scenario("NaN, the infinities and -0 cross", || {
        Ok(json!([
            divide(0.0, 0.0)?.is_nan(),
            divide(1.0, 0.0)? == f64::INFINITY,
            divide(0.0, -1.0)?.to_bits() == (-0.0_f64).to_bits(),
            divide(1.0, -0.0)? == f64::NEG_INFINITY,
            matches!(identity(f64::NAN)?, AnyValue::Number(number) if number.is_nan()),
        ]))
    });
    scenario("bytes cross as each of their classes", || {
        let is_bytes = identity(vec![9_u8])? == AnyValue::Bytes(vec![9]);
        Ok(json!([reverse_bytes([0, 1, 255])?, to_hex([1, 171])?, first_half([1, 2, 3, 4])?, is_bytes]))
    });
    scenario("megabytes arrive whole", || {
        let reversed = reverse_bytes(Vec::from_iter((0..3_000_000).map(|index| (index % 251) as u8)))?;
        Ok(json!([reversed.len(), reversed.first(), reversed.last()]))
    });
    scenario("sets and read-only maps are the language's own", || {
        let shared: HashSet<String> = common(["a", "b", "c"], HashSet::from(["b", "c", "d"]))?;
        let pairs: Vec<(f64, String)> = invert([("a", 1.0), ("b", 2.0)])?;
        Ok(json!([Vec::from_iter(BTreeSet::from_iter(shared)), pairs]))
    });
    scenario("a regular expression keeps its flags", || {
        let with_flags = |flags| matches(RegExp::new("^a+$", flags), "AAA");
        Ok(json!([with_flags("i")?, with_flags("")?, matches(word_pattern("tea")?, "TEA")?]))
    });
}

fn streams() {
    scenario("generators are iterated", || {
        let total: Result<f64> = count_up_with(10_000.0)?.sum();
        Ok(json!([all(count_up_with(5.0)?)?, total?, all(ticks(3.0)?)?]))
    });
    scenario("leaving an endless stream runs its finally", || {
        let (mut first, mut during) = (Vec::new(), 0.0);
        for number in count_up()?.take(3) {
            first.push(number?);
            during = open_streams()?;
        }
        Ok(json!([first, during, open_streams()?]))
    });
    scenario("a slow stream gives each item as it comes", || {
        let first = ticks_with(100_000.0, 20.0)?.next().transpose()?;
        Ok(json!([first, open_streams()?]))
    });
    scenario("a stream that fails gives its items first", || {
        let mut items = Vec::from_iter(fail_after(3.0)?);
        let error = error_of(items.pop().transpose())?;
        Ok(json!([all(items)?, not_found(&error)?.key]))
    });
    scenario("an iterable is an argument", || {
        Ok(json!([
            total_of([1, 2, 3])?,
            total_of(count_up_with(4.0)?)?,
            concatenate(Stream::new('a'..='c'))?,
            concatenate(ticks(2.0)?)?,
        ]))
    });
}

#[derive(Debug, PartialEq)]
struct OutOfPaper(u32);

impl fmt::Display for OutOfPaper {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Tray {} is empty.", self.0)
    }
}

impl std::error::Error for OutOfPaper {}

fn errors() {
    scenario("an error has its class and its fields", || {
        let error = error_of(Cart::new("Ann")?.find("milk"))?;
        let missing = not_found(&error)?;
        let limit = match error_of(Cart::new("Ann")?.add(vec![tea(); 4]))?.kind() {
            ErrorKind::CartFull(full) => Some(full.limit),
            _ => None,
        };
        Ok(json!([
            matches!(error.kind(), ErrorKind::NotFound(_)),
            error.downcast::<ShopError>().is_some(),
            missing.key,
            missing.is_retryable,
            error.to_string().contains("There is no milk."),
            limit,
        ]))
    });
    scenario("an error keeps its cause", || {
        let error = error_of(fail_with_cause())?;
        let cause = error.cause().map(not_found).transpose()?;
        Ok(json!([matches!(error.kind(), ErrorKind::ShopError(_)), cause.map(|cause| cause.key)]))
    });
    scenario("an AggregateError has a message and its errors", || {
        let error = error_of(fail_twice())?;
        let errors = error.errors();
        Ok(json!([error.to_string().contains("There is no tea."), errors.len(), not_found(&errors[0])?.key]))
    });
    scenario("an error is a value", || {
        let problems = problems_of(["a", "b"])?;
        let keys = Vec::from_iter(problems.iter().map(|problem| &problem.key));
        Ok(json!([keys, message_of(&problems[0])?, message_of(std::io::Error::other("mine"))?]))
    });
    scenario("an exception from a callback comes back as itself", || {
        let error = error_of(attempt(|| Err(Error::wrap(OutOfPaper(2)))))?;
        Ok(json!(error.downcast_ref() == Some(&OutOfPaper(2))))
    });
}

fn protocols() {
    scenario("objects are closed in the language's own way", || {
        let (lock, feed) = (Lock::new()?, Feed::new()?);
        let (was_held, was_open) = (lock.is_held()?, feed.is_open()?);
        lock.close()?;
        feed.close()?;
        Ok(json!([was_held, lock.is_held()?, was_open, feed.is_open()?]))
    });
    scenario("objects are printed and iterated in the language's own way", || {
        let cart = Cart::parse("Cy:a,b")?;
        let mut names = Vec::new();
        for item in &cart {
            names.push(item?.name);
        }
        Ok(json!([format!("{cart}"), names, all(Feed::new()?)?]))
    });
    scenario("an object with no class is a handle of its interface", || {
        let tally = create_tally()?;
        Ok(json!([tally.bump()?, bump_twice(&tally)?, tally.count()?]))
    });
    scenario("a function is a result, with or without properties", || {
        let format = formatter("> ")?;
        Ok(json!([adder(2.0)?.call(3.0)?, format.call("hi")?, format.prefix()?]))
    });
}
