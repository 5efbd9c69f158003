// The connection to the server, shared by all goroutines.
//
// Whoever waits for a reply reads the socket itself if nobody else is reading, which saves a switch between
// goroutines on every call. A listener reads only while no call is open.

package sdk

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"sync"
	"sync/atomic"
	"time"
)

const (
	handshakeTimeout = 10 * time.Second
	// The listener holds back this long, so that one call after another does not find it reading.
	listenerDelay = time.Millisecond
)

type connection struct {
	opening sync.Once
	writing sync.Mutex
	reader  *bufio.Reader
	// readTurn holds a value while nobody is reading.
	readTurn chan struct{}
	// callEnded wakes the listener.
	callEnded chan struct{}
	// mayBeCalled is set once the server has a callback to invoke or a token to cancel.
	mayBeCalled atomic.Bool

	mutex     sync.Mutex
	stream    io.ReadWriteCloser
	openCalls map[int]chan reply
	lastID    int
	failure   *problem
}

type reply struct {
	result  any
	problem *problem
	thrown  *wireError
}

var server = &connection{
	readTurn:  make(chan struct{}, 1),
	callEnded: make(chan struct{}, 1),
	openCalls: map[int]chan reply{},
}

// ConnectToServer connects now rather than at the first call, to find out early whether there is a server.
func ConnectToServer() error {
	server.opening.Do(server.open)
	if failure := server.currentFailure(); failure != nil {
		return failure.at("")
	}
	return nil
}

// DisconnectFromServer closes the connection for good. A program that simply ends need not call it.
func DisconnectFromServer() {
	server.fail("The program has disconnected from the server.")
}

func (c *connection) open() {
	if c.currentFailure() != nil {
		return
	}
	stream, token, err := dialServer()
	if err != nil {
		c.fail(err.Error())
		return
	}
	c.reader = bufio.NewReaderSize(stream, 64*1024)
	c.readTurn <- struct{}{}
	c.mutex.Lock()
	c.stream = stream
	c.mutex.Unlock()
	c.authenticate(token)
	if c.currentFailure() != nil {
		stream.Close()
		return
	}
	go c.listen()
}

func (c *connection) authenticate(token string) {
	timer := time.AfterFunc(handshakeTimeout, func() {
		c.fail("The server did not answer within " + handshakeTimeout.String() + ".")
	})
	defer timer.Stop()
	params, _ := json.Marshal([]any{token, map[string]any{"protocol": 2, "attachments": true}})
	if answer := c.exchange("authenticate", params, attachment{}); answer.result != true {
		c.fail("The server refused the token in " + tokenVariable + ".")
	}
}

func (c *connection) request(method string, params []byte, attached attachment) reply {
	c.opening.Do(c.open)
	return c.exchange(method, params, attached)
}

func (c *connection) exchange(method string, params []byte, attached attachment) reply {
	answer := make(chan reply, 1)
	id, failure := c.register(answer)
	if failure != nil {
		return reply{problem: failure}
	}
	head := strconv.AppendInt(append(make([]byte, 0, 80), `{"jsonrpc":"2.0","id":`...), int64(id), 10)
	head = append(append(append(head, `,"method":"`...), method...), `","params":`...)
	c.send(attached, head, params, []byte("}"))
	defer c.wakeListener()
	return c.await(answer)
}

func (c *connection) register(answer chan reply) (int, *problem) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.failure == nil {
		c.lastID++
		c.openCalls[c.lastID] = answer
	}
	return c.lastID, c.failure
}

func (c *connection) await(answer chan reply) reply {
	select {
	case received := <-answer:
		return received
	case <-c.readTurn:
	}
	for len(answer) == 0 {
		c.readOne()
	}
	c.readTurn <- struct{}{}
	return <-answer
}

func (c *connection) notify(method string, params any) {
	c.opening.Do(c.open)
	body, _ := json.Marshal(map[string]any{"jsonrpc": "2.0", "method": method, "params": params})
	c.send(attachment{}, body)
}

// respond answers a request of the server's. The outcome is "result" or "error".
func (c *connection) respond(id json.RawMessage, outcome string, value []byte, attached attachment) {
	c.send(attached, []byte(`{"jsonrpc":"2.0","id":`), id, []byte(`,"`+outcome+`":`), value, []byte("}"))
}

func (c *connection) respondWithError(id json.RawMessage, code int, text string) {
	value, _ := json.Marshal(map[string]any{"code": code, "message": text})
	c.respond(id, "error", value, attachment{})
}

// send leaves a broken socket for the reader to find, which may first get the server's reason for closing it.
func (c *connection) send(attached attachment, message ...[]byte) {
	framed := frame(attached.length, message...)
	c.writing.Lock()
	defer c.writing.Unlock()
	if c.stream == nil {
		return
	}
	_, _ = c.stream.Write(framed)
	for _, part := range attached.parts {
		_, _ = c.stream.Write(part)
	}
}

func (c *connection) wakeListener() {
	if c.mayBeCalled.Load() {
		select {
		case c.callEnded <- struct{}{}:
		default:
		}
	}
}

func (c *connection) listen() {
	for range c.callEnded {
		time.Sleep(listenerDelay)
		for c.isIdle() {
			<-c.readTurn
			c.readOne()
			c.readTurn <- struct{}{}
		}
	}
}

func (c *connection) isIdle() bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return len(c.openCalls) == 0 && c.failure == nil
}

func (c *connection) readOne() {
	read, err := readMessage(c.reader)
	switch {
	case errors.Is(err, io.EOF):
		c.fail("The server closed the connection.")
	case err != nil:
		c.fail("The connection to the server was lost: " + err.Error() + ".")
	case read.Method != "":
		c.serve(read)
	default:
		c.deliver(read)
	}
}

func (c *connection) deliver(read *message) {
	id, err := strconv.Atoi(string(read.ID))
	if err != nil && read.Error != nil {
		c.fail("The server closed the connection: " + read.Error.Message)
		return
	}
	received := replyOf(read)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if answer, ok := c.openCalls[id]; ok {
		delete(c.openCalls, id)
		answer <- received
	}
}

// fail ends all open calls and refuses later ones. The first reason stands.
func (c *connection) fail(reason string) {
	c.mutex.Lock()
	if c.failure != nil {
		c.mutex.Unlock()
		return
	}
	c.failure = &problem{CodeConnectionFailed, reason}
	for _, answer := range c.openCalls {
		answer <- reply{problem: c.failure}
	}
	clear(c.openCalls)
	stream := c.stream
	c.mutex.Unlock()

	if stream != nil {
		stream.Close()
	}
	tokens.cancelReceived()
}

func (c *connection) currentFailure() *problem {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.failure
}
