// JSON-RPC messages, each behind a Content-Length header.

package sdk

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strconv"
)

const (
	lengthHeader     = "Content-Length:"
	attachmentHeader = "Attachment-Length:"
)

// attachment is the raw bytes that follow a frame's JSON. Its parts are written from where they are, uncopied.
type attachment struct {
	parts  [][]byte
	length int
	// copied is how many of the parts no longer share memory with the program.
	copied int
}

func (a *attachment) add(part []byte) {
	a.parts = append(a.parts, part)
	a.length += len(part)
}

// detach copies the parts, so that the program may change its own before the frame is written.
func (a *attachment) detach() {
	for ; a.copied < len(a.parts); a.copied++ {
		a.parts[a.copied] = bytes.Clone(a.parts[a.copied])
	}
}

type message struct {
	ID     json.RawMessage `json:"id"`
	Method string          `json:"method"`
	Params any             `json:"params"`
	Result any             `json:"result"`
	Error  *struct {
		Message string `json:"message"`
	} `json:"error"`

	attachment []byte
}

// frame joins the parts of a message behind its header, so that it takes one write.
func frame(attachmentLength int, parts ...[]byte) []byte {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	framed := append(make([]byte, 0, length+32), lengthHeader+" "...)
	framed = strconv.AppendInt(framed, int64(length), 10)
	if attachmentLength > 0 {
		framed = strconv.AppendInt(append(framed, "\r\n"+attachmentHeader+" "...), int64(attachmentLength), 10)
	}
	framed = append(framed, "\r\n\r\n"...)
	for _, part := range parts {
		framed = append(framed, part...)
	}
	return framed
}

func readMessage(reader *bufio.Reader) (*message, error) {
	length, attachmentLength, err := readHeader(reader)
	if err != nil {
		return nil, err
	}
	body := make([]byte, length+attachmentLength)
	if _, err := io.ReadFull(reader, body); err != nil {
		return nil, err
	}
	read := message{attachment: body[length:]}
	return &read, json.Unmarshal(body[:length], &read)
}

func readHeader(reader *bufio.Reader) (length, attachmentLength int, err error) {
	length = -1
	for {
		line, err := reader.ReadSlice('\n')
		if err != nil {
			return 0, 0, err
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			break
		}
		if number, ok := lengthIn(line, lengthHeader); ok {
			length = number
		} else if number, ok := lengthIn(line, attachmentHeader); ok {
			attachmentLength = number
		}
	}
	if length < 0 {
		return 0, 0, errors.New("a frame has no valid Content-Length")
	}
	return length, attachmentLength, nil
}

func lengthIn(line []byte, header string) (int, bool) {
	digits, ok := bytes.CutPrefix(line, []byte(header))
	if !ok {
		return 0, false
	}
	number, err := strconv.ParseUint(string(bytes.TrimSpace(digits)), 10, 30)
	return int(number), err == nil
}
