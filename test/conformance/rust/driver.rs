use std::collections::BTreeMap;
use std::thread;
use std::time::{Duration, UNIX_EPOCH};

use awkward::serde_json::{json, Value as Json};
use awkward::*;

fn main() {
    handles();
    plain_values();
    dtos();
    unions();
    live_collections();
    callbacks();
    cancellation();
    errors();
    names();
    expressions();
    connection();
}

fn scenario(name: &str, run: impl FnOnce() -> Result<Json>) {
    let result = run().unwrap_or_else(|error| json!({ "unexpected": format!("{error:?}") }));
    println!("{name}={result}");
}

fn error_of<T>(outcome: Result<T>) -> Result<Error> {
    outcome.err().ok_or(Error::other("The call did not fail."))
}

fn code_of<T>(outcome: Result<T>) -> Result<String> {
    Ok(error_of(outcome)?.code().to_string())
}

fn profile() -> Profile {
    Profile::new("Dr", Mode::Fast, Address::new("Main").zip_code(7), ["a"], [("x", 4.5)])
}

fn full_profile() -> Result<Profile> {
    Ok(profile().active(false).timeout(Duration::from_secs(3)).pet(create_dog("Rex")?))
}

fn handles() {
    scenario("properties are read and written", || {
        let dog = create_dog("Rex")?;
        let before = dog.weight()?;
        dog.set_weight(4.25)?;
        Ok(json!([dog.name()?, before, dog.weight()?]))
    });
    scenario("a nullable property takes a value and null", || {
        let dog = create_dog("Rex")?;
        let first = dog.label()?;
        dog.set_label(Some("good"))?;
        let second = dog.label()?;
        dog.set_label(None)?;
        Ok(json!([first, second, dog.label()?]))
    });
    scenario("inherited and interface methods work on a subclass", || {
        let dog = create_dog("Rex")?;
        Ok(json!([dog.sound()?, dog.greet()?, dog.greet_with("Hi")?]))
    });
    scenario("a fluent chain keeps the concrete type, across libraries", || {
        let dog = create_dog("Rex")?.feed()?.groom_with("neat")?.feed_with(2.0)?;
        Ok(json!([dog.fetch("ball")?, dog.weight()?, dog.summary()?, dog.initial()?]))
    });
    scenario("a fluent result may be another object", || {
        let dog = create_dog("Rex")?;
        Ok(json!([dog.name()?, dog.twin()?.name()?]))
    });
    scenario("a result declared as the base class can be used as its own class", || {
        let dog: Dog = adopt("Ace")?.downcast().ok_or(Error::other("It is no dog."))?;
        Ok(json!(dog.fetch("stick")?))
    });
    scenario("a class is accepted for its interface", || {
        let guests: [Named; 2] = [create_dog("Rex")?.into(), adopt("Ace")?.into()];
        Ok(json!(introduce("Yo", &guests)?))
    });
    scenario("an interface that no class implements has its methods", || {
        Ok(json!(create_dog("Rex")?.add_probe()?.measure()?))
    });
    scenario("a missing handle is null", || {
        let name_of = |name| find_dog(name)?.map(|dog| dog.name()).transpose();
        Ok(json!([name_of("nobody")?, name_of("Rex")?]))
    });
    scenario("the same object compares equal", || {
        let dog = create_dog("Rex")?;
        let echoed = echo_profile(profile().pet(&dog))?;
        Ok(json!([echoed.pet.as_ref() == Some(&dog), create_dog("Rex")? == dog]))
    });
    #[expect(deprecated)]
    scenario("a deprecated method and its older name still work", || {
        let dog = create_dog("Rex")?;
        Ok(json!([dog.noise()?, dog.make_noise()?]))
    });
}

fn plain_values() {
    scenario("text arrives unchanged", || Ok(json!(echo_text("quote\" back\\slash \n\t\0 é 中 𝄞 $x {y} %s")?)));
    scenario("a megabyte of text arrives whole", || Ok(json!(echo_text(&"x".repeat(1_000_000))?.len())));
    scenario("whole numbers are exact up to 2^53", || Ok(json!(add_ints(9_007_199_254_740_990, 1)?)));
    scenario("a number crosses exactly or is refused", || {
        let long = 1_234_567_890_123_456_789_i64;
        let refusal = |value: AnyValue| error_of(echo_any(value)).map(|_| "refused");
        let is_exact = echo_any(json!(1_u64 << 63))? == AnyValue::Number(2_f64.powi(63));
        let nested = json!({ "ids": [long] });
        Ok(json!([refusal(long.into())?, refusal(nested.into())?, is_exact, ref_expr!(long).say()?]))
    });
    scenario("dates and URLs are the language's own", || {
        let start = UNIX_EPOCH + Duration::from_secs(1_700_000_000);
        let end = later(start, Duration::from_secs(3))?;
        let since = end.duration_since(UNIX_EPOCH).map_err(Error::other)?;
        let url = resolve_url("https://example.test/a/b", "c?d=1")?;
        Ok(json!([since.as_millis(), url.as_str()]))
    });
    scenario("a duration is in milliseconds, as an argument and as a field", || {
        let time = Duration::from_secs(3);
        Ok(json!(describe_retry_with(time, RetryOptions::default().attempts(2).delay(time))?))
    });
    scenario("null is a value where the type allows it", || Ok(json!([or_null(None)?, or_null(Some("x"))?])));
    scenario("optional parameters take their defaults, and false and zero are values", || {
        let falsy = DescribeOptionalOptions::default().port(0).secure(false).path("");
        let with_path = DescribeOptionalOptions { path: Some("/p".into()), ..Default::default() };
        Ok(json!([
            describe_optional("h")?,
            describe_optional_with("h", falsy)?,
            describe_optional_with("h", with_path)?
        ]))
    });
    scenario("any JSON passes as unknown", || {
        let sent = json!({ "a": [1, 2.5, "x", true, null], "$handle": "1", "nested": { "$error": {} } });
        Ok(json!(echo_any(sent)?.to_json()))
    });
    scenario("a record's keys are data", || {
        let record = echo_record([("$error", "e"), ("__proto__", "p"), ("constructor", "c")])?;
        Ok(json!(Vec::from_iter(record)))
    });
    scenario("arrays nest", || Ok(json!(transpose([vec![1, 2], vec![3, 4]])?)));
    scenario("enums travel by name and reach the library as values", || {
        Ok(json!([
            describe_enums(Mode::VerySlow, Access::ReadOnly, Only::Only)?,
            other_mode()? == Mode::VerySlow,
            other_mode_with(Mode::VerySlow)? == Mode::Fast,
        ]))
    });
    scenario("constants need no call", || {
        use defaults::{nested, GREETING, RATIO};
        let is_slow = nested::MODE == Mode::VerySlow;
        Ok(json!([ANSWER, GREETING, RATIO, nested::ENABLED, is_slow, nested::TAGS, HOME.street, HOME.zip_code]))
    });
}

fn dtos() {
    scenario("a DTO comes back whole", || {
        let back = echo_profile(full_profile()?)?;
        Ok(json!([
            back.title,
            back.mode == Mode::Fast,
            back.address.street,
            back.address.zip_code,
            back.tags,
            back.ratings["x"],
            back.note,
            back.active,
            back.timeout.map(|time| time.as_millis()),
            back.pet.map(|pet| pet.name()).transpose()?,
        ]))
    });
    scenario("unset fields stay unset", || Ok(json!(describe_profile(profile())?)));
    scenario("a DTO holds handles and callbacks", || {
        let full = full_profile()?.format(|title| Ok(format!("<{title}>")));
        let echoed = echo_profile(full.clone())?.format.map(|format| format.call("echoed"));
        Ok(json!([describe_profile(full)?, echoed.transpose()?]))
    });
    scenario("a method of a DTO keeps its object", || {
        let ticker = make_ticker()?;
        Ok(json!([ticker.tick.call()?, ticker.tick.call()?]))
    });
    scenario("a DTO may be recursive", || {
        let tree = double_tree(Tree::new(1, [Tree::new(2, [])]).next(Tree::new(3, [])))?;
        Ok(json!([tree.value, tree.children[0].value, tree.next.map(|next| next.value)]))
    });
}

fn unions() {
    scenario("each member of a union is accepted", || {
        Ok(json!([
            describe_thing("x")?,
            describe_thing(7)?,
            describe_thing(create_dog("Rex")?)?,
            describe_thing(Address::new("Main"))?,
            describe_thing(vec!["a".to_owned(), "b".to_owned()])?,
        ]))
    });
    scenario("a union's result arrives as its real member", || {
        let describe = |index| {
            Ok(match make_thing(index)? {
                Thing::String(text) => format!("string {text}"),
                Thing::Int(number) => format!("int {number}"),
                Thing::Dog(dog) => format!("dog {}", dog.sound()?),
                Thing::Address(address) => format!("address {}", address.street),
                Thing::StringArray(items) => format!("array {}", items.join("+")),
            })
        };
        (0..5).map(describe).collect()
    });
    scenario("text that reads like a date stays text", || Ok(json!(describe_time("2024-01-01")?)));
    scenario("the shape that fits the given fields is chosen", || {
        Ok(json!([describe_filter(ByColour::default().colour("red"))?, describe_filter(BySize::default().size(3))?,]))
    });
}

fn live_collections() {
    scenario("a live list is changed in place", || {
        let dog = create_dog("Rex")?;
        let tricks = dog.tricks()?;
        tricks.push("sit")?;
        tricks.push("roll")?;
        tricks.insert(0, "jump")?;
        tricks.set(0, "beg")?;
        let (count, second) = (tricks.len()?, tricks.get(1)?);
        tricks.remove(2)?;
        let (items, summary) = (tricks.to_vec()?, dog.summary()?);
        tricks.clear()?;
        Ok(json!([count, second, items, summary, tricks.len()?]))
    });
    scenario("a live list holds handles", || {
        let friends = create_dog("Rex")?.friends()?;
        friends.push(create_dog("Ace")?)?;
        Ok(json!(friends.get(0)?.map(|friend| friend.name()).transpose()?))
    });
    scenario("a live dictionary is changed in place", || {
        let dog = create_dog("Rex")?;
        let scores = dog.scores()?;
        scores.insert("a", 1)?;
        scores.insert("b", 2)?;
        let (count, first, had) = (scores.len()?, scores.get("a")?, scores.contains_key("a")?);
        scores.remove("a")?;
        let all: BTreeMap<String, i64> = scores.to_map()?;
        let has = scores.contains_key("a")?;
        Ok(json!([count, first, had, has, scores.keys()?, scores.values()?, all, dog.summary()?]))
    });
    scenario("a list parameter takes a live list or a copy", || {
        let tricks = create_dog("Rex")?.tricks()?;
        tricks.push("sit")?;
        Ok(json!([join_list("-", &tricks)?, join_list("-", ["a", "b"])?]))
    });
    scenario("a write outside a list is refused", || Ok(json!(code_of(create_dog("Rex")?.tricks()?.set(5, "x"))?)));
}

fn callbacks() {
    scenario("callbacks run, several at once", || {
        // None can pass before all three have started.
        let together = std::sync::Barrier::new(3);
        Ok(json!(map_all([1, 2, 3], move |value| {
            together.wait();
            Ok(format!("#{value}"))
        })?))
    });
    scenario("a callback can make calls, to any depth", || {
        let weight = visit("Rex", |dog, index| dog.feed_with(index as f64).map(drop))?;
        let nested = map_all([1], |outer| {
            let inner = map_all([outer], |inner| echo_text(&format!("inner {inner}")))?;
            Ok(format!("{outer}:{}", inner[0]))
        })?;
        Ok(json!([weight, nested]))
    });
    scenario("a callback's changes to a DTO are written back", || {
        let address = edit_address(|address| {
            address.street = "New".into();
            Ok(())
        })?;
        Ok(json!([address.street, address.zip_code]))
    });
    scenario("a failing callback fails the call with its message", || {
        let error = error_of(map_all([1], |_| Err(Error::other("no thanks"))))?;
        Ok(json!([error.code().as_str(), error.message().contains("no thanks")]))
    });
    scenario("a function of the library's can be called", || Ok(json!(make_adder(5)?.call(7)?)));
}

fn cancellation() {
    scenario("a call can be cancelled", || {
        let token = CancellationToken::with_timeout(Duration::from_millis(50));
        Ok(json!(code_of(wait_forever_with(token))?))
    });
    scenario("a call can be cancelled before it is made", || {
        let token = CancellationToken::new();
        token.cancel();
        Ok(json!(code_of(wait_forever_with(&token))?))
    });
    scenario("a callback sees the library cancel it", || {
        Ok(json!(cancel_soon(|token| {
            token.wait();
            Ok("stopped".into())
        })?))
    });
}

fn errors() {
    scenario("an error has the server's code, message and capability", || {
        let error = error_of(fail("boom"))?;
        Ok(json!([error.code().as_str(), error.message().contains("boom"), error.capability()]))
    });
    scenario("a bad argument is INVALID_ARGUMENT, also through a chain", || {
        let chain = || create_dog("")?.feed()?.sound();
        Ok(json!([code_of(create_dog(""))?, code_of(chain())?]))
    });
}

fn names() {
    scenario("keywords work as names", || {
        let (client, handle) = (create_client()?, create_handle()?);
        Ok(json!([
            client.import()?,
            client.lambda("a", "b", "c", "d", "e")?,
            client.to_string()?,
            client.then("x", "y")?,
            handle.id()?,
            handle.close()?,
        ]))
    });
    scenario("keywords work as fields and enum members", || {
        let back = echo_keywords(Keywords::new("s", "c", "t", "text/plain", 3), Default_::X2fast)?;
        Ok(json!([back.self_, back.class, back.type_, back.content_type, back.gro_udf_e]))
    });
}

fn expressions() {
    scenario("an expression keeps its text, braces included", || {
        let dog = create_dog("Rex")?;
        let sentence = ref_expr!(r#"{"dog":""#, dog, r#""} "#, 7, " ", ref_expr!("(", dog, ")"));
        Ok(json!([sentence.say()?, shout(2.0, ref_expr!("hi ", dog))?]))
    });
    scenario("a conditional expression picks a branch", || {
        let (dog, yes, no) = (create_dog("Rex")?, ref_expr!("yes"), ref_expr!("no"));
        let pick = |name| Sentence::conditional(&dog, name, &yes, &no).say();
        Ok(json!([pick("Rex")?, pick("Ace")?]))
    });
    scenario("a handle formatted as text is refused, naming the expression helper", || {
        let dog = create_dog("Rex")?;
        let errors = [
            error_of(echo_text(&format!("{dog:?}/v1")))?,
            error_of(echo_any(json!({ "urls": [format!("{dog:#?}")] })))?,
            error_of(echo_text(&format!("{:?}", ref_expr!("hi"))))?,
            error_of(map_all([1], move |_| Ok(format!("{dog:?}"))))?,
        ];
        Ok(json!(errors.map(|error| error.message().contains("ref_expr!("))))
    });
    scenario("a message may show a handle", || Ok(json!(code_of(fail(&format!("{:?}", create_dog("Rex")?)))?)));
}

fn connection() {
    scenario("twenty threads share one connection", || {
        let dog = &create_dog("Rex")?;
        let work = |worker| -> Result<bool> {
            let mut is_matched = true;
            for step in 0..50 {
                dog.feed()?;
                let text = format!("{worker}.{step}");
                is_matched &= echo_text(&text)? == text;
            }
            Ok(is_matched)
        };
        let results: Result<Vec<bool>> = thread::scope(|scope| {
            let workers = Vec::from_iter((0..20).map(|worker| scope.spawn(move || work(worker))));
            workers.into_iter().map(|worker| worker.join().unwrap()).collect()
        });
        Ok(json!([dog.weight()?, !results?.contains(&false)]))
    });
    scenario("open calls fail when the connection goes, and so do later ones", || {
        let waiting = thread::spawn(wait_forever);
        let crashed = code_of(crash())?;
        Ok(json!([code_of(waiting.join().unwrap())?, crashed, code_of(echo_text("x"))?]))
    });
}
