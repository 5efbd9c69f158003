package main

import (
	"maps"
	"math"
	"math/big"
	"regexp"
	"slices"

	"sdk/ordinary"
)

func types() {
	scenario("types written in place are DTOs and enums", func() any {
		size := must(ordinary.Measure(&ordinary.MeasureBox{Width: 2, Height: 3}, ordinary.MeasureUnitCm))
		grown := must(ordinary.Grow(&ordinary.OutlineCircle{Kind: "circle", Radius: 2}))
		return []any{size.Area, size.Unit, grown.(*ordinary.OutlineCircle).Radius}
	})
	scenario("a tuple crosses both ways", func() any {
		swapped := must(ordinary.Swap(ordinary.SwapPair{Name: "a", Count: 1}))
		return []any{swapped.First, swapped.Second}
	})
	scenario("applied types are resolved", func() any {
		page := must(ordinary.FirstPage(ordinary.CartParse("Cy:a,b")))
		item := must(ordinary.WithDefaults(&ordinary.PartialItem{Price: ordinary.Ptr(2.0)}))
		return []any{page.Entries[0].Name, page.HasMore, item.Name}
	})
	scenario("a type parameter, a recursive type and `object` take any data", func() any {
		return []any{
			must(ordinary.Identity("x")), must(ordinary.NewBox(7).Content()),
			must(ordinary.DepthOf([]any{1, []any{2, []any{3}}})), must(ordinary.KeysOf(map[string]int{"a": 1})),
		}
	})
	scenario("a computed constant is fetched", func() any {
		must(ordinary.PRIMES())[0] = -1
		return []any{ordinary.VERSION, must(ordinary.PRIMES()), must(ordinary.UnitSquare().Side())}
	})
}

func values() {
	scenario("a bigint is exact, also as unknown", func() any {
		large := new(big.Int).Lsh(big.NewInt(1), 64)
		return []string{
			must(ordinary.SquareFunc(large)).String(), must(ordinary.SquareFunc(big.NewInt(-3))).String(),
			must(ordinary.Identity(large)).(*big.Int).String(),
		}
	})
	scenario("NaN, the infinities and -0 cross", func() any {
		zero := must(ordinary.Divide(0, -1))
		return []bool{
			math.IsNaN(must(ordinary.Divide(0, 0))), math.IsInf(must(ordinary.Divide(1, 0)), 1),
			zero == 0 && math.Signbit(zero), math.IsInf(must(ordinary.Divide(1, math.Copysign(0, -1))), -1),
			math.IsNaN(must(ordinary.Identity(math.NaN())).(float64)),
		}
	})
	scenario("bytes cross as each of their classes", func() any {
		return []any{
			numbersOf(must(ordinary.ReverseBytes([]byte{0, 1, 255}))), must(ordinary.ToHex([]byte{1, 171})),
			numbersOf(must(ordinary.FirstHalf([]byte{1, 2, 3, 4}))), len(must(ordinary.Identity([]byte{9})).([]byte)) == 1,
		}
	})
	scenario("megabytes arrive whole", func() any {
		sent := make([]byte, 3_000_000)
		for index := range sent {
			sent[index] = byte(index % 251)
		}
		received := must(ordinary.ReverseBytes(sent))
		return []any{len(received), received[0], received[len(received)-1]}
	})
	scenario("sets and read-only maps are the language's own", func() any {
		type set = map[string]struct{}
		shared := must(ordinary.Common(set{"a": {}, "b": {}, "c": {}}, set{"b": {}, "c": {}, "d": {}}))
		inverted := must(ordinary.Invert(map[string]float64{"a": 1, "b": 2}))
		var pairs [][]any
		for _, key := range slices.Sorted(maps.Keys(inverted)) {
			pairs = append(pairs, []any{key, inverted[key]})
		}
		return []any{slices.Sorted(maps.Keys(shared)), pairs}
	})
	scenario("a regular expression keeps its flags", func() any {
		word := must(ordinary.WordPattern("tea"))
		return []bool{
			must(ordinary.Matches(regexp.MustCompile(`(?i)^a+$`), "AAA")),
			must(ordinary.Matches(regexp.MustCompile(`^a+$`), "AAA")),
			must(ordinary.Matches(word, "TEA")) && word.MatchString("TEA"),
		}
	})
}

// numbersOf keeps encoding/json from printing bytes in base64.
func numbersOf(data []byte) []int {
	var numbers []int
	for _, one := range data {
		numbers = append(numbers, int(one))
	}
	return numbers
}

func upTo(end float64) *ordinary.CountUpOptions {
	return &ordinary.CountUpOptions{End: &end}
}

func streams() {
	scenario("generators are iterated", func() any {
		sum := 0.0
		for number, err := range ordinary.CountUp(upTo(10_000)) {
			sum += must(number, err)
		}
		return []any{collect(ordinary.CountUp(upTo(5))), sum, collect(ordinary.Ticks(3))}
	})
	scenario("leaving an endless stream runs its finally", func() any {
		var first []float64
		var during float64
		for number, err := range ordinary.CountUp() {
			if first = append(first, must(number, err)); len(first) == 3 {
				during = must(ordinary.OpenStreams())
				break
			}
		}
		return []any{first, during, must(ordinary.OpenStreams())}
	})
	scenario("a slow stream gives each item as it comes", func() any {
		var first string
		for tick, err := range ordinary.Ticks(100_000, &ordinary.TicksOptions{Milliseconds: ordinary.Ptr(20.0)}) {
			first = must(tick, err)
			break
		}
		return []any{first, must(ordinary.OpenStreams())}
	})
	scenario("a stream that fails gives its items first", func() any {
		var items []float64
		for number, err := range ordinary.FailAfter(3) {
			if err != nil {
				return []any{items, as[*ordinary.NotFound](err).Key}
			}
			items = append(items, number)
		}
		return items
	})
	scenario("an iterable is an argument", func() any {
		return []any{
			must(ordinary.TotalOf(ordinary.StreamOf(1.0, 2, 3))), must(ordinary.TotalOf(ordinary.CountUp(upTo(4)))),
			must(ordinary.Concatenate(ordinary.StreamOf("a", "b", "c"))), must(ordinary.Concatenate(ordinary.Ticks(2))),
		}
	})
}
