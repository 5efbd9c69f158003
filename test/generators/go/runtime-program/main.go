// Runs the case that its argument names.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"
	"time"

	"sdk/library"
)

func main() {
	map[string]func(){
		"connect":      func() { fmt.Println(library.ConnectToServer()) },
		"subtypes":     subtypes,
		"failed-chain": failedChain,
		"nulls":        nulls,
		"unions":       unions,
		"bad-values":   badValues,
		"panic":        panics,
		"idle":         idle,
		"deadline":     deadline,
		"drop":         drop,
		"refetch":      refetch,
		"forget":       forget,
		"hand-over":    handOver,
	}[os.Args[1]]()
}

func subtypes() {
	box := library.NewBox()
	var sized library.Sized = box
	var boxed library.Boxed = box
	sized.AsSized().Grow()
	fmt.Println(boxed.AsBoxed().Size(&library.BoxedSizeOptions{Unit: library.Ptr("cm")}))
	_, isBox := library.SizedBox().(library.Box)
	_, isNilABox := library.Cast[library.Box](nil)
	fmt.Println(isBox, isNilABox, library.SameObject(box, sized.AsSized()), library.SameObject(box, library.NewBox()))
}

func failedChain() {
	box := library.NewBox()
	fmt.Println(box.Resize(-1).Grow().Err())
	fmt.Println(box.Size())
}

func nulls() {
	for _, patch := range []*library.Patch{
		{},
		{Title: new(*string), Tags: []string{}},
		{Title: library.Ptr(library.Ptr("")), Rows: []*[]int{nil, {}}},
	} {
		echoed, _ := library.EchoPatch(patch)
		shown, _ := library.ShowPatch(echoed)
		fmt.Println(shown)
	}
}

func unions() {
	shout := func(text string) (string, error) { return text + "!", nil }
	settings, err := library.EchoSettings([]library.Setting{"x", library.LevelLow, time.Second, time.Unix(0, 0), shout})
	if err != nil {
		panic(err)
	}
	for _, setting := range settings[:4] {
		fmt.Printf("%T %v\n", setting, setting)
	}
	fmt.Println(settings[4].(func(string) (string, error))("hi"))
}

func badValues() {
	circle := map[string]any{}
	circle["self"] = circle
	own := struct {
		Name string `json:"name"`
	}{"still connected"}
	for _, value := range []any{"\xff", make(chan int), circle, own} {
		shown, err := library.ShowAny(value)
		fmt.Println(shown + library.FormatError(err))
	}
}

func panics() {
	fmt.Println(library.CallNow(func() error { panic("out of cheese") }))
	fmt.Println(library.CallNow(func() error { runtime.Goexit(); return nil }))
	fmt.Println(library.CallNow(func() error { return nil }))
}

func idle() {
	sizes := make(chan string)
	err := library.CallLater(func() error {
		size, err := library.NewBox().Size()
		sizes <- size
		return err
	})
	fmt.Println(<-sizes, err)
}

func deadline() {
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Millisecond)
	defer cancel()
	err := library.Wait(ctx)
	fmt.Println(errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled))
}

// drop keeps one handle and one token, drops all others, and collects until it is stopped.
func drop() {
	kept, token := library.NewBox(), library.NewCancellationToken()
	for range 500 {
		library.NewBox()
		library.SharedBox()
		library.IsAborted(library.NewCancellationToken())
	}
	for {
		runtime.GC()
		_, sizeErr := kept.Size()
		_, tokenErr := library.IsAborted(token)
		if err := errors.Join(sizeErr, tokenErr); err != nil {
			panic(err)
		}
	}
}

// refetch gets one object over and over while its earlier handles are being collected.
func refetch() {
	var workers sync.WaitGroup
	for range 2 {
		workers.Add(1)
		go func() {
			defer workers.Done()
			for range 60 {
				box := library.SharedBox()
				runtime.GC()
				if _, err := box.Size(); err != nil || box != library.SharedBox() {
					fmt.Println("lost", err)
				}
				runtime.GC()
				runtime.GC()
			}
		}()
	}
	workers.Wait()
	fmt.Println("done")
}

// forget ends once the SDK has let go of a callback.
func forget() {
	collected := make(chan struct{})
	captured := new([64]byte)
	runtime.SetFinalizer(captured, func(*[64]byte) { close(collected) })
	fmt.Println("passed", library.CallNow(func() error { captured[0]++; return nil }))
	for {
		runtime.GC()
		select {
		case <-collected:
			fmt.Println("collected")
			return
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// handOver answers a callback with a handle that is collected at once.
func handOver() {
	go func() {
		for range time.Tick(10 * time.Millisecond) {
			runtime.GC()
		}
	}()
	fmt.Println(library.SizeOfMade(func() (library.Box, error) { return library.NewBox(), nil }))
}
