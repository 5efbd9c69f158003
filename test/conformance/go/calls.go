package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"sdk/awkward"
)

func callbacks() {
	scenario("callbacks run, several at once", func() any {
		var started sync.WaitGroup
		started.Add(3)
		return must(awkward.MapAll([]int{1, 2, 3}, func(value int) (string, error) {
			started.Done()
			started.Wait()
			return fmt.Sprint("#", value), nil
		}))
	})
	scenario("a callback can make calls, to any depth", func() any {
		weight := must(awkward.Visit("Rex", func(dog awkward.Dog, index int) error {
			return dog.Feed(&awkward.AnimalFeedOptions{Amount: awkward.Ptr(float64(index))}).Err()
		}))
		nested := must(awkward.MapAll([]int{1}, func(outer int) (string, error) {
			texts := must(awkward.MapAll([]int{outer}, func(inner int) (string, error) {
				return awkward.EchoText(fmt.Sprint("inner ", inner))
			}))
			return fmt.Sprintf("%d:%s", outer, texts[0]), nil
		}))
		return []any{weight, nested}
	})
	scenario("a callback's changes to a DTO are written back", func() any {
		address := must(awkward.EditAddress(func(address *awkward.Address) error {
			address.Street = "New"
			return nil
		}))
		return []any{address.Street, address.ZipCode}
	})
	scenario("a failing callback fails the call with its message", func() any {
		_, err := awkward.MapAll([]int{1}, func(int) (string, error) { return "", errors.New("no thanks") })
		return []any{codeOf(err), strings.Contains(failureOf(err).Message(), "no thanks")}
	})
	scenario("a function of the library's can be called", func() any {
		return must(must(awkward.MakeAdder(5))(7))
	})
}

func cancellation() {
	scenario("a call can be cancelled", func() any {
		ctx, cancel := context.WithTimeout(context.Background(), 50*time.Millisecond)
		defer cancel()
		return codeOf(awkward.WaitForever(ctx))
	})
	scenario("a call can be cancelled before it is made", func() any {
		token := awkward.NewCancellationToken()
		token.Cancel()
		return codeOf(awkward.WaitForever(token))
	})
	scenario("a callback sees the library cancel it", func() any {
		return must(awkward.CancelSoon(func(ctx context.Context) (string, error) {
			<-ctx.Done()
			return "stopped", nil
		}))
	})
}

func failures() {
	scenario("an error has the server's code, message and capability", func() any {
		failure := failureOf(awkward.Fail("boom"))
		return []any{failure.Code(), strings.Contains(failure.Message(), "boom"), failure.Capability()}
	})
	scenario("a bad argument is INVALID_ARGUMENT, also through a chain", func() any {
		return []any{codeOf(awkward.CreateDog("").Err()), codeOf(errorOf(awkward.CreateDog("").Feed().Sound()))}
	})
}

func names() {
	scenario("keywords work as names", func() any {
		client, handle := awkward.CreateClient(), awkward.CreateHandle()
		return []any{
			must(client.Import()), must(client.Lambda("a", "b", "c", "d", "e")), must(client.ToString()),
			must(client.Then("x", "y")), must(handle.Id()), must(handle.Close()),
		}
	})
	scenario("keywords work as fields and enum members", func() any {
		keywords := &awkward.Keywords{Self: "s", Class: "c", Type: "t", ContentType: "text/plain", GroUdfE: 3}
		back := must(awkward.EchoKeywords(keywords, awkward.DefaultX2fast))
		return []any{back.Self, back.Class, back.Type, back.ContentType, back.GroUdfE}
	})
}

func expressions() {
	scenario("an expression keeps its text, braces included", func() any {
		dog := awkward.CreateDog("Rex")
		return []any{
			must(awkward.RefExpr(`{"dog":"%v"} %d %v`, dog, 7, awkward.RefExpr("(%v)", dog)).Say()),
			must(awkward.Shout(2, awkward.RefExpr("hi %v", dog))),
		}
	})
	scenario("a conditional expression picks a branch", func() any {
		var said []string
		yes, no := awkward.RefExpr("yes"), awkward.RefExpr("no")
		for _, match := range []string{"Rex", "Ace"} {
			said = append(said, must(awkward.ConditionalRefExpr(awkward.CreateDog("Rex"), match, yes, no).Say()))
		}
		return said
	})
	scenario("a handle formatted as text is refused, naming the expression helper", func() any {
		dog := awkward.CreateDog("Rex")
		var named []bool
		for _, err := range []error{
			errorOf(awkward.EchoText(fmt.Sprintf("%s/v1", dog))),
			errorOf(awkward.EchoAny(map[string]any{"urls": []string{string(must(json.Marshal(dog)))}})),
			errorOf(awkward.EchoText(url.QueryEscape(fmt.Sprint(awkward.RefExpr("hi"))))),
			errorOf(awkward.MapAll([]int{1}, func(int) (string, error) { return fmt.Sprint(dog), nil })),
		} {
			named = append(named, strings.Contains(failureOf(err).Message(), "RefExpr("))
		}
		return named
	})
	scenario("a message may show a handle", func() any {
		return codeOf(awkward.Fail(fmt.Sprint(awkward.CreateDog("Rex"))))
	})
}

func connection() {
	scenario("twenty threads share one connection", func() any {
		dog := awkward.CreateDog("Rex")
		var workers sync.WaitGroup
		var mismatches atomic.Int32
		for worker := range 20 {
			workers.Add(1)
			go func() {
				defer workers.Done()
				for step := range 50 {
					dog.Feed()
					text := fmt.Sprintf("%d.%d", worker, step)
					if echoed, _ := awkward.EchoText(text); echoed != text {
						mismatches.Add(1)
					}
				}
			}()
		}
		workers.Wait()
		return []any{must(dog.Weight()), mismatches.Load() == 0}
	})
	scenario("open calls fail when the connection goes, and so do later ones", func() any {
		waiting := make(chan error)
		go func() { waiting <- awkward.WaitForever(context.Background()) }()
		crashed := awkward.Crash()
		return []any{codeOf(<-waiting), codeOf(crashed), codeOf(errorOf(awkward.EchoText("x")))}
	})
}
