package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"

	"sdk/awkward"
)

func profile() *awkward.Profile {
	return &awkward.Profile{
		Title:   "Dr",
		Mode:    awkward.ModeFast,
		Address: &awkward.Address{Street: "Main", ZipCode: awkward.Ptr(7)},
		Tags:    []string{"a"},
		Ratings: map[string]float64{"x": 4.5},
	}
}

func fullProfile() *awkward.Profile {
	full := profile()
	full.Active = awkward.Ptr(false)
	full.Timeout = awkward.Ptr(3 * time.Second)
	full.Pet = awkward.CreateDog("Rex")
	return full
}

func handles() {
	scenario("properties are read and written", func() any {
		dog := awkward.CreateDog("Rex")
		before := must(dog.Weight())
		check(dog.SetWeight(4.25))
		return []any{must(dog.Name()), before, must(dog.Weight())}
	})
	scenario("a nullable property takes a value and null", func() any {
		dog := awkward.CreateDog("Rex")
		first := must(dog.Label())
		check(dog.SetLabel(awkward.Ptr("good")))
		second := must(dog.Label())
		check(dog.SetLabel(nil))
		return []any{first, second, must(dog.Label())}
	})
	scenario("inherited and interface methods work on a subclass", func() any {
		dog := awkward.CreateDog("Rex")
		hi := &awkward.NamedGreetOptions{Greeting: awkward.Ptr("Hi")}
		return []any{must(dog.Sound()), must(dog.Greet()), must(dog.Greet(hi))}
	})
	scenario("a fluent chain keeps the concrete type, across libraries", func() any {
		dog := awkward.CreateDog("Rex").
			Feed().
			Groom(&awkward.AnimalGroomOptions{Style: awkward.Ptr("neat")}).
			Feed(&awkward.AnimalFeedOptions{Amount: awkward.Ptr(2.0)})
		return []any{must(dog.Fetch("ball")), must(dog.Weight()), must(dog.Summary()), must(dog.Initial())}
	})
	scenario("a fluent result may be another object", func() any {
		dog := awkward.CreateDog("Rex")
		return []any{must(dog.Name()), must(dog.Twin().Name())}
	})
	scenario("a result declared as the base class can be used as its own class", func() any {
		dog, _ := awkward.Cast[awkward.Dog](awkward.Adopt("Ace"))
		return must(dog.Fetch("stick"))
	})
	scenario("a class is accepted for its interface", func() any {
		return must(awkward.Introduce("Yo", []awkward.Named{awkward.CreateDog("Rex"), awkward.Adopt("Ace")}))
	})
	scenario("an interface that no class implements has its methods", func() any {
		return must(awkward.CreateDog("Rex").AddProbe().Measure())
	})
	scenario("a missing handle is null", func() any {
		return []any{must(awkward.FindDog("nobody")), must(must(awkward.FindDog("Rex")).Name())}
	})
	scenario("the same object compares equal", func() any {
		sent := fullProfile()
		return []any{must(awkward.EchoProfile(sent)).Pet == sent.Pet, awkward.CreateDog("Rex") == sent.Pet}
	})
	scenario("a deprecated method and its older name still work", func() any {
		dog := awkward.CreateDog("Rex")
		return []any{must(dog.Noise()), must(dog.MakeNoise())}
	})
}

func plainValues() {
	scenario("text arrives unchanged", func() any {
		return must(awkward.EchoText("quote\" back\\slash \n\t\x00 é 中 𝄞 $x {y} %s"))
	})
	scenario("a megabyte of text arrives whole", func() any {
		return len(must(awkward.EchoText(strings.Repeat("x", 1_000_000))))
	})
	scenario("whole numbers are exact up to 2^53", func() any {
		return must(awkward.AddInts(9_007_199_254_740_990, 1))
	})
	scenario("a number crosses exactly or is refused", func() any {
		const long = 1234567890123456789
		refusal := func(_ any, err error) string {
			failureOf(err)
			return "refused"
		}
		isExact := must(awkward.EchoAny(json.Number("12"))) == 12.0 && must(awkward.EchoAny(float64(1<<63))) == float64(1<<63)
		return []any{
			refusal(awkward.AddInts(long, 0)), refusal(awkward.EchoAny(json.Number("0.12345678901234567890123"))),
			isExact, must(awkward.RefExpr("%d", long).Say()),
		}
	})
	scenario("dates and URLs are the language's own", func() any {
		return []any{
			must(awkward.Later(time.UnixMilli(1_700_000_000_000), 3*time.Second)).UnixMilli(),
			must(awkward.ResolveUrl(must(url.Parse("https://example.test/a/b")), "c?d=1")).String(),
		}
	})
	scenario("a duration is in milliseconds, as an argument and as a field", func() any {
		retry := &awkward.RetryOptions{Attempts: awkward.Ptr(2), Delay: awkward.Ptr(3 * time.Second)}
		return must(awkward.DescribeRetry(3*time.Second, retry))
	})
	scenario("null is a value where the type allows it", func() any {
		return []any{must(awkward.OrNull(nil)), must(awkward.OrNull(awkward.Ptr("x")))}
	})
	scenario("optional parameters take their defaults, and false and zero are values", func() any {
		zeros := &awkward.DescribeOptionalOptions{Port: awkward.Ptr(0), Secure: awkward.Ptr(false), Path: awkward.Ptr("")}
		return []any{
			must(awkward.DescribeOptional("h")),
			must(awkward.DescribeOptional("h", zeros)),
			must(awkward.DescribeOptional("h", &awkward.DescribeOptionalOptions{Path: awkward.Ptr("/p")})),
		}
	})
	scenario("any JSON passes as unknown", func() any {
		return must(awkward.EchoAny(map[string]any{
			"a":       []any{1, 2.5, "x", true, nil},
			"$handle": "1",
			"nested":  map[string]any{"$error": map[string]any{}},
		}))
	})
	scenario("a record's keys are data", func() any {
		record := must(awkward.EchoRecord(map[string]string{"$error": "e", "__proto__": "p", "constructor": "c"}))
		var entries [][]string
		for _, key := range slices.Sorted(maps.Keys(record)) {
			entries = append(entries, []string{key, record[key]})
		}
		return entries
	})
	scenario("arrays nest", func() any {
		return must(awkward.Transpose([][]int{{1, 2}, {3, 4}}))
	})
	scenario("enums travel by name and reach the library as values", func() any {
		return []any{
			must(awkward.DescribeEnums(awkward.ModeVerySlow, awkward.AccessReadOnly, awkward.OnlyOnly)),
			must(awkward.OtherMode()) == awkward.ModeVerySlow,
			must(awkward.OtherMode(&awkward.OtherModeOptions{Mode: awkward.Ptr(awkward.ModeVerySlow)})) == awkward.ModeFast,
		}
	})
	scenario("constants need no call", func() any {
		defaults, nested := awkward.Defaults, awkward.Defaults.Nested
		return []any{
			awkward.ANSWER, defaults.Greeting, defaults.Ratio, nested.Enabled, nested.Mode == awkward.ModeVerySlow,
			nested.Tags, awkward.HOME.Street, awkward.HOME.ZipCode,
		}
	})
}

func dtos() {
	scenario("a DTO comes back whole", func() any {
		back := must(awkward.EchoProfile(fullProfile()))
		return []any{
			back.Title, back.Mode == awkward.ModeFast, back.Address.Street, back.Address.ZipCode, back.Tags,
			back.Ratings["x"], back.Note, back.Active, back.Timeout.Milliseconds(), must(back.Pet.Name()),
		}
	})
	scenario("unset fields stay unset", func() any {
		return must(awkward.DescribeProfile(profile()))
	})
	scenario("a DTO holds handles and callbacks", func() any {
		full := fullProfile()
		full.Format = func(title string) (string, error) { return "<" + title + ">", nil }
		return []any{must(awkward.DescribeProfile(full)), must(must(awkward.EchoProfile(full)).Format("echoed"))}
	})
	scenario("a method of a DTO keeps its object", func() any {
		ticker := must(awkward.MakeTicker())
		return []any{must(ticker.Tick()), must(ticker.Tick())}
	})
	scenario("a DTO may be recursive", func() any {
		tree := must(awkward.DoubleTree(&awkward.Tree{
			Value:    1,
			Children: []*awkward.Tree{{Value: 2}},
			Next:     &awkward.Tree{Value: 3},
		}))
		return []any{tree.Value, tree.Children[0].Value, tree.Next.Value}
	})
}

func unions() {
	scenario("each member of a union is accepted", func() any {
		var described []string
		things := []awkward.Thing{
			"x", awkward.ThingFromInt(7), awkward.CreateDog("Rex"), &awkward.Address{Street: "Main"}, []string{"a", "b"},
		}
		for _, thing := range things {
			described = append(described, must(awkward.DescribeThing(thing)))
		}
		return described
	})
	scenario("a union's result arrives as its real member", func() any {
		var described []string
		for index := range 5 {
			described = append(described, describe(must(awkward.MakeThing(index))))
		}
		return described
	})
	scenario("text that reads like a date stays text", func() any {
		return must(awkward.DescribeTime("2024-01-01"))
	})
	scenario("the shape that fits the given fields is chosen", func() any {
		return []any{
			must(awkward.DescribeFilter(&awkward.ByColour{Colour: awkward.Ptr("red")})),
			must(awkward.DescribeFilter(&awkward.BySize{Size: awkward.Ptr(3)})),
		}
	})
}

func describe(thing awkward.Thing) string {
	switch thing := thing.(type) {
	case string:
		return "string " + thing
	case int:
		return fmt.Sprint("int ", thing)
	case awkward.Dog:
		return "dog " + must(thing.Sound())
	case *awkward.Address:
		return "address " + thing.Street
	case []string:
		return "array " + strings.Join(thing, "+")
	default:
		return fmt.Sprintf("unexpected %T", thing)
	}
}

func liveCollections() {
	scenario("a live list is changed in place", func() any {
		dog := awkward.CreateDog("Rex")
		tricks := dog.Tricks()
		check(tricks.Add("sit"))
		check(tricks.Add("roll"))
		check(tricks.Insert(0, "jump"))
		check(tricks.Set(0, "beg"))
		seen := []any{must(tricks.Count()), must(tricks.Get(1))}
		check(tricks.RemoveAt(2))
		seen = append(seen, must(tricks.ToArray()), must(dog.Summary()))
		check(tricks.Clear())
		return append(seen, must(tricks.Count()))
	})
	scenario("a live list holds handles", func() any {
		friends := awkward.CreateDog("Rex").Friends()
		check(friends.Add(awkward.CreateDog("Ace").AsAnimal()))
		return must(must(friends.Get(0)).Name())
	})
	scenario("a live dictionary is changed in place", func() any {
		dog := awkward.CreateDog("Rex")
		scores := dog.Scores()
		check(scores.Set("a", 1))
		check(scores.Set("b", 2))
		seen := []any{must(scores.Count()), must(scores.Get("a")), must(scores.Has("a"))}
		check(scores.Remove("a"))
		return append(seen,
			must(scores.Has("a")), must(scores.Keys()), must(scores.Values()), must(scores.ToObject()), must(dog.Summary()))
	})
	scenario("a list parameter takes a live list or a copy", func() any {
		tricks := awkward.CreateDog("Rex").Tricks()
		check(tricks.Add("sit"))
		return []any{must(awkward.JoinList("-", tricks)), must(awkward.JoinList("-", awkward.ListOf("a", "b")))}
	})
	scenario("a write outside a list is refused", func() any {
		return codeOf(awkward.CreateDog("Rex").Tricks().Set(5, "x"))
	})
}
