// What the server sends: replies, requests, and the references and marks inside their values.

package sdk

import (
	"encoding/base64"
	"math/big"
	"slices"
)

const (
	rpcMethodNotFound = -32601
	rpcServerError    = -32000
)

// reference is a handle as it arrived.
type reference struct {
	object *object
	typeID string
}

// marked is a value that says what type it has.
type marked struct {
	tag   string
	value any
}

func replyOf(read *message) reply {
	if read.Error != nil {
		return reply{problem: &problem{CodeProtocolError, read.Error.Message}}
	}
	fields, _ := read.Result.(map[string]any)
	if failure, ok := fields["$error"].(map[string]any); ok {
		failed := reply{problem: &problem{textOf(failure["code"]), textOf(failure["message"])}}
		if failure["thrown"] != nil {
			failed.thrown = newWireError(read.adopt(failure["thrown"]))
		}
		return failed
	}
	return reply{result: read.adopt(read.Result)}
}

// serve runs on whichever goroutine is reading, so it must not wait for anything.
func (c *connection) serve(read *message) {
	switch read.Method {
	case "invokeCallback":
		// The callback is looked up now, because its release may be the next message.
		callback := callbacks.find(textOf(itemOf(read.Params, 0)))
		args, _ := read.adopt(itemOf(read.Params, 1)).(map[string]any)
		go runCallback(read.ID, callback, args, textsOf(itemOf(read.Params, 2)))
	case "cancelToken":
		tokens.receive(textOf(itemOf(read.Params, 0))).Cancel()
	case "release":
		released, _ := read.Params.(map[string]any)
		callbacks.remove(textsOf(released["callbacks"]))
		tokens.forgetReceived(textsOf(released["tokens"]))
	default:
		if read.ID != nil {
			go c.respondWithError(read.ID, rpcMethodNotFound, "Unknown method: "+read.Method)
		}
	}
}

// adopt replaces the wire's special objects in place. It sees every value that arrives, used or not, so that each
// handle is counted.
func (m *message) adopt(value any) any {
	switch value := value.(type) {
	case []any:
		for index, item := range value {
			value[index] = m.adopt(item)
		}
	case map[string]any:
		return m.adoptObject(value)
	}
	return value
}

func (m *message) adoptObject(fields map[string]any) any {
	if id, ok := fields["$handle"].(string); ok {
		typeID := textOf(fields["$type"])
		return reference{handles.receive(id, typeID), typeID}
	}
	if tag, ok := fields["$as"].(string); ok {
		return m.adoptMarked(tag, m.adopt(fields["value"]))
	}
	if escaped, ok := fields["$data"].(map[string]any); ok {
		fields = escaped
	}
	for key, item := range fields {
		fields[key] = m.adopt(item)
	}
	return fields
}

// adoptMarked reads the marks that mean the same wherever they stand. One that is malformed is left for decode to refuse.
func (m *message) adoptMarked(tag string, value any) any {
	switch tag {
	case tokenTag:
		return tokens.receive(textOf(value))
	case numberTag:
		if number, ok := specialNumbers[textOf(value)]; ok {
			return number
		}
	case bigintTag:
		if number, ok := new(big.Int).SetString(textOf(value), 10); ok {
			return number
		}
	case bytesTag:
		if data, ok := m.bytesOf(value); ok {
			return data
		}
	case regexpTag:
		fields, _ := value.(map[string]any)
		return pattern{textOf(fields["source"]), textOf(fields["flags"])}
	default:
		if tag == errorTag || sdkCatalog().errors[tag] != nil {
			return newWireError(value)
		}
	}
	return marked{tag, value}
}

func (m *message) bytesOf(value any) ([]byte, bool) {
	if text, ok := value.(string); ok {
		data, err := base64.StdEncoding.DecodeString(text)
		return data, err == nil
	}
	offset, _ := itemOf(value, 0).(float64)
	length, ok := itemOf(value, 1).(float64)
	if !ok || offset < 0 || length < 0 || offset+length > float64(len(m.attachment)) {
		return nil, false
	}
	// The capacity ends with the part, so that an append cannot overwrite the next.
	return slices.Clip(m.attachment[int(offset):int(offset+length)]), true
}

func textOf(value any) string {
	text, _ := value.(string)
	return text
}

func textsOf(value any) []string {
	items, _ := value.([]any)
	var texts []string
	for _, item := range items {
		texts = append(texts, textOf(item))
	}
	return texts
}

func itemOf(value any, index int) any {
	if items, _ := value.([]any); index < len(items) {
		return items[index]
	}
	return nil
}
