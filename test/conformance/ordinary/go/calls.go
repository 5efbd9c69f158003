package main

import (
	"errors"
	"fmt"
	"strings"

	"sdk/ordinary"
	"sdk/ordinary/geometry"
	"sdk/ordinary/geometry/units"
)

func classes() {
	scenario("a class is constructed, with or without its optional arguments", func() any {
		ann := ordinary.NewCart("Ann")
		bob := ordinary.NewCart("Bob", &ordinary.NewCartOptions{Currency: ordinary.Ptr(ordinary.CartCurrencyUsd)})
		return []any{must(ann.Owner()), must(ann.Currency()), must(bob.Currency())}
	})
	scenario("static members are called, read and written", func() any {
		total := must(ordinary.CartParse("Cy:a,b").Total())
		check(ordinary.CartSetMade(10))
		check(ordinary.NewCart("Ann").Err())
		return []any{total, must(ordinary.CartLIMIT()), must(ordinary.CartMade())}
	})
	scenario("a subclass has its own constructor, and passes for its base", func() any {
		cart := ordinary.NewGiftCart("Ann", "Bob")
		return []any{must(cart.Recipient()), must(cart.Owner()), must(ordinary.Pay(cart.Add(tea)).Print())}
	})
	scenario("a class with a private constructor comes from a static method", func() any {
		square := ordinary.SquareOf(3)
		return []any{must(square.Area()), must(square.Describe())}
	})
	scenario("the default export has its declared name", func() any {
		return must(ordinary.Greet("Ann"))
	})
	scenario("a DTO that extends another is accepted for it", func() any {
		gift := must(ordinary.Wrap(tea, "Bob"))
		return []any{gift.To, must(ordinary.LabelOf(gift.AsItem()))}
	})
}

func functions() {
	scenario("a namespace holds functions, classes, constants and namespaces", func() any {
		from, to := &geometry.Point{}, &geometry.Point{X: 3, Y: 4}
		count := must(geometry.NewPath([]*geometry.Point{from, to}).Count())
		return []any{must(geometry.Distance(from, to)), count, must(units.ToInches(5.08)), geometry.SIDES}
	})
	scenario("a rest parameter takes any number of arguments", func() any {
		return []any{
			must(ordinary.Sum()), must(ordinary.Sum(1, 2, 3)), must(ordinary.JoinAll("-", "a", "b")),
			must(ordinary.NewCart("Ann").Add(tea, tea).Total()),
		}
	})
	scenario("each overload is called", func() any {
		return []any{
			must(ordinary.Double("ab")), must(ordinary.Double(4)),
			must(ordinary.Double(4, &ordinary.DoubleOptions{Times: ordinary.Ptr(3.0)})),
			must(ordinary.NewSpan("2-5").End()),
			must(ordinary.NewSpan(1, &ordinary.NewSpanOptions{End: ordinary.Ptr(9.0)}).End()),
		}
	})
	scenario("a function is a result, with or without properties", func() any {
		formatter := ordinary.FormatterFunc("> ")
		return []any{must(must(ordinary.Adder(2))(3)), must(formatter.Call("hi")), must(formatter.Prefix())}
	})
}

func failures() {
	scenario("an error has its class and its fields", func() any {
		cart := ordinary.NewCart("Ann")
		_, err := cart.Find("milk")
		missing := as[*ordinary.NotFound](err)
		return []any{
			is[*ordinary.NotFound](err) && !is[*ordinary.CartFull](err), is[*ordinary.ShopError](err),
			missing.Key, missing.IsRetryable, strings.Contains(err.Error(), "There is no milk."),
			as[*ordinary.CartFull](cart.Add(tea, tea, tea, tea).Err()).Limit,
		}
	})
	scenario("an error keeps its cause", func() any {
		failure := as[*ordinary.ShopError](ordinary.FailWithCause())
		return []any{failure.Message == "The order failed.", failure.Cause.(*ordinary.NotFound).Key}
	})
	scenario("an AggregateError has a message and its errors", func() any {
		err := ordinary.FailTwice()
		all := as[*ordinary.LibraryError](err).Errors
		return []any{strings.Contains(err.Error(), "There is no tea."), len(all), all[0].(*ordinary.NotFound).Key}
	})
	scenario("an error is a value", func() any {
		problems := must(ordinary.ProblemsOf([]string{"a", "b"}))
		return []any{
			[]string{problems[0].Key, problems[1].Key},
			must(ordinary.MessageOf(problems[0])), must(ordinary.MessageOf(errors.New("mine"))),
		}
	})
	scenario("an exception from a callback comes back as itself", func() any {
		mine := errors.New("mine")
		_, err := ordinary.Attempt(func() (string, error) { return "", mine })
		return errors.Unwrap(err) == mine
	})
}

func roles() {
	scenario("objects are closed in the language's own way", func() any {
		lock, feed := ordinary.NewLock(), ordinary.NewFeed()
		wasHeld, wasOpen := must(lock.IsHeld()), must(feed.IsOpen())
		check(errors.Join(lock.Close(), feed.Close()))
		return []any{wasHeld, must(lock.IsHeld()), wasOpen, must(feed.IsOpen())}
	})
	scenario("objects are printed and iterated in the language's own way", func() any {
		cart := ordinary.CartParse("Cy:a,b")
		var names []string
		for item, err := range cart.All() {
			names = append(names, must(item, err).Name)
		}
		return []any{fmt.Sprint(cart), names, collect(ordinary.NewFeed().All())}
	})
	scenario("an object with no class is a handle of its interface", func() any {
		tally := ordinary.CreateTally()
		return []any{must(tally.Bump()), must(ordinary.BumpTwice(tally)), must(tally.Count())}
	})
}
