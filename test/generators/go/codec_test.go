// Property tests of the runtime's private parts. They are copied into a generated SDK to be run.

package library

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"math"
	"math/big"
	"math/rand"
	"reflect"
	"testing"
)

var pieces = []string{"", "a", "\"", "\\", "\n", "\x00", "é", "𝄞", "\u2028", "$handle", "$as", "$data", "$error", "$expr"}

func randomText(random *rand.Rand) string {
	text := ""
	for range random.Intn(3) {
		text += pieces[random.Intn(len(pieces))]
	}
	return text
}

func randomValue(random *rand.Rand, depth int) any {
	switch random.Intn(4 + 2*min(depth, 1)) {
	case 0:
		return nil
	case 1:
		return random.Intn(2) == 0
	case 2:
		return math.Ldexp(random.NormFloat64(), random.Intn(2000)-1000)
	case 3:
		return randomText(random)
	case 4:
		items := []any{}
		for range random.Intn(4) {
			items = append(items, randomValue(random, depth-1))
		}
		return items
	default:
		record := map[string]any{}
		for range random.Intn(4) {
			record[randomText(random)] = randomValue(random, depth-1)
		}
		return record
	}
}

// randomUnknown also has the values that JSON lacks. NaN is left out, since it does not equal itself.
func randomUnknown(random *rand.Rand, depth int) any {
	data := make([]byte, random.Intn(2*smallestAttachment))
	random.Read(data)
	switch random.Intn(5 + 2*min(depth, 1)) {
	case 0:
		return data
	case 1:
		return new(big.Int).Sub(new(big.Int).SetBytes(data[:len(data)/50]), big.NewInt(1<<40))
	case 2:
		return math.Inf(random.Intn(2) - 1)
	case 3:
		return map[any]struct{}{randomText(random): {}, random.Float64(): {}}
	case 4:
		return randomValue(random, depth)
	case 5:
		return map[any]any{random.Float64(): randomUnknown(random, depth-1), randomText(random): randomUnknown(random, depth-1)}
	default:
		return []any{randomUnknown(random, depth-1), randomUnknown(random, depth-1)}
	}
}

func TestTaggedLibraryGetsPlainJSONForBytesAndSets(t *testing.T) {
	var sent any = []any{[]byte{1, 2}, map[string]struct{}{"a": {}}}
	var encoded encoder
	if err := encoded.value(reflect.ValueOf(&sent).Elem()); err != nil || string(encoded.text) != `[[1,2],{"a":{}}]` {
		t.Fatalf("wrote %s, error %v", encoded.text, err)
	}
}

func TestAnyUnknownSurvivesEncodingAndDecoding(t *testing.T) {
	sdkCatalog().exportsAll = true
	defer func() { sdkCatalog().exportsAll = false }()
	random := rand.New(rand.NewSource(1))
	for range 5000 {
		sent := randomUnknown(random, 4)
		var encoded encoder
		var received any
		if err := encoded.value(reflect.ValueOf(&sent).Elem()); err != nil {
			t.Fatal(err)
		}
		framed := frame(encoded.attached.length, []byte(`{"result":`), encoded.text, []byte("}"))
		framed = append(framed, bytes.Join(encoded.attached.parts, nil)...)
		read, err := readMessage(bufio.NewReader(bytes.NewReader(framed)))
		if err != nil {
			t.Fatalf("%s: %v", encoded.text, err)
		}
		if err := decode(read.adopt(read.Result), reflect.ValueOf(&received).Elem()); err != nil || !reflect.DeepEqual(sent, received) {
			t.Fatalf("sent %#v, received %#v, error %v", sent, received, err)
		}
	}
}

type chunkedReader struct {
	io.Reader
	random *rand.Rand
}

func (r chunkedReader) Read(buffer []byte) (int, error) {
	return r.Reader.Read(buffer[:min(len(buffer), 1+r.random.Intn(40))])
}

func TestFramesAreReadUnderAnyChunking(t *testing.T) {
	random := rand.New(rand.NewSource(2))
	var stream bytes.Buffer
	var sent []any
	for range 1000 {
		sent = append(sent, randomValue(random, 3))
		body, _ := json.Marshal(sent[len(sent)-1])
		stream.Write(frame(0, []byte(`{"result":`), body, []byte("}")))
	}
	reader := bufio.NewReader(chunkedReader{&stream, random})
	for _, value := range sent {
		if read, err := readMessage(reader); err != nil || !reflect.DeepEqual(read.Result, value) {
			t.Fatalf("sent %#v, read %#v, error %v", value, read, err)
		}
	}
}
