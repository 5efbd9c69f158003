// Regular expressions, translated between JavaScript's syntax and Go's. What the other side lacks is refused.

package sdk

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

const regexpTag = "regexp"

// pattern is a regular expression in JavaScript's syntax.
type pattern struct{ source, flags string }

// receivedPatterns lets one of the library's go back as it came, with the flags that Go lacks. Its keys are
// addresses, so that it keeps nothing alive.
var receivedPatterns sync.Map

func addressOf(compiled *regexp.Regexp) uintptr { return reflect.ValueOf(compiled).Pointer() }

var (
	// These split a pattern into the pieces that the two syntaxes may spell differently, and single characters.
	javaScriptPiece = lazyRegexp(`(?s)\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u\{\w+\}|\\u\w{4}|\\c[A-Za-z]|\\[pP]\{[\w=]+\}|\\.|\[\^?\]|.`)
	goPiece         = lazyRegexp(`(?s)\\Q.*?(?:\\E|$)|\\x\{\w+\}|\\[pP](?:\{.*?\}|.)|\\[0-7]{1,3}|\\.|\[:\^?\w+:\]|\[\^?\]?|\(\?P<|\(\?[imsU-]+[:)]|.`)
	leadingFlags    = lazyRegexp(`^\(\?([ims]+)\)`)
)

func lazyRegexp(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}

func (p pattern) decode(target reflect.Value) error {
	compiled, err := p.compile()
	if err != nil {
		return fmt.Errorf("has the regular expression /%s/%s, which Go cannot run: %w", p.source, p.flags, err)
	}
	receivedPatterns.Store(addressOf(compiled), p)
	runtime.SetFinalizer(compiled, func(dropped *regexp.Regexp) { receivedPatterns.Delete(addressOf(dropped)) })
	return assign(compiled, target)
}

func (p pattern) compile() (*regexp.Regexp, error) {
	var source strings.Builder
	isLacking := func(flag rune) bool { return !strings.ContainsRune(p.flags, flag) }
	if flags := slices.DeleteFunc([]rune("ims"), isLacking); len(flags) > 0 {
		source.WriteString("(?" + string(flags) + ")")
	}
	isInClass := false
	for _, piece := range javaScriptPiece().FindAllString(p.source, -1) {
		if isInClass && strings.Contains(p.flags, "v") && strings.ContainsAny(piece[:1], "[&") {
			return nil, errors.New("it has no operations on classes")
		}
		source.WriteString(p.pieceForGo(piece, isInClass))
		isInClass = (isInClass || piece == "[") && piece != "]" && piece != "[]" && piece != "[^]"
	}
	return regexp.Compile(source.String())
}

func (p pattern) pieceForGo(piece string, isInClass bool) string {
	isUnicode := strings.ContainsAny(p.flags, "uv")
	var high, low rune
	switch {
	case isInClass && piece[0] == '[':
		return `\` + piece
	case piece == "[^]":
		return `(?s:.)`
	case piece == "[]":
		return `[^\s\S]`
	case isInClass && piece == `\b`:
		return `\x08`
	case len(piece) < 2:
		return piece
	case piece[1] == 'u' && len(piece) == 12 && piece[2] != '{':
		_, _ = fmt.Sscanf(piece, `\u%4x\u%4x`, &high, &low)
		return string(utf16.DecodeRune(high, low))
	case piece[1] == 'u' && len(piece) > 2:
		return `\x{` + strings.Trim(piece[2:], "{}") + "}"
	case piece[1] == 'c' && len(piece) == 3:
		return fmt.Sprintf(`\x%02x`, piece[2]%32)
	case isUnicode && strings.Contains(piece, "="):
		_, name, _ := strings.Cut(piece, "=")
		return piece[:3] + name
	case !isUnicode && piece[0] == '\\' && strings.ContainsAny(piece[1:2], "aAzCEQpP"):
		// JavaScript reads these as the letters themselves.
		return piece[1:]
	}
	return piece
}

func (e *encoder) regexp(compiled *regexp.Regexp) error {
	sent, err := patternOf(compiled)
	if err != nil {
		return err
	}
	return e.mark(regexpTag, func() error {
		return e.entries([]entry{{"source", reflect.ValueOf(sent.source)}, {"flags", reflect.ValueOf(sent.flags)}})
	})
}

func patternOf(compiled *regexp.Regexp) (pattern, error) {
	if received, ok := receivedPatterns.Load(addressOf(compiled)); ok {
		return received.(pattern), nil
	}
	var sent pattern
	source := compiled.String()
	if match := leadingFlags().FindStringSubmatch(source); match != nil {
		source, sent.flags = source[len(match[0]):], match[1]
	}
	isInClass, needsUnicode := false, false
	for _, piece := range goPiece().FindAllString(source, -1) {
		translated, ok := pieceForJavaScript(piece, isInClass)
		if !ok {
			return sent, fmt.Errorf("it holds a regular expression with %s, which JavaScript lacks", piece)
		}
		sent.source += translated
		needsUnicode = needsUnicode || isUnicodePiece(translated)
		if isInClass {
			isInClass = !strings.HasSuffix(piece, "]") || piece[0] == '\\'
		} else {
			isInClass = piece[0] == '['
		}
	}
	if needsUnicode {
		sent.flags += "u"
	}
	return sent, nil
}

// isUnicodePiece is true for what JavaScript reads rightly only under the flag "u".
func isUnicodePiece(piece string) bool {
	first, _ := utf8.DecodeRuneInString(piece)
	return first > 0xFFFF || first == '\\' && len(piece) > 3 && strings.ContainsAny(piece[1:2], "upP") && piece[2] == '{'
}

func pieceForJavaScript(piece string, isInClass bool) (string, bool) {
	switch {
	case len(piece) == 1, isInClass && piece[0] != '\\' && !strings.HasPrefix(piece, "[:"):
		return piece, true
	case piece == "[]", piece == "[^]":
		// In Go, a bracket that comes first in a class is a member of it.
		return piece[:len(piece)-1] + `\]`, true
	case piece == "(?P<":
		return "(?<", true
	case piece == `\A`:
		return `(?<![^])`, true
	case piece == `\z`:
		return `(?![^])`, true
	case piece == `\a`:
		return `\x07`, true
	case strings.HasPrefix(piece, `\Q`):
		return regexp.QuoteMeta(strings.TrimSuffix(piece[2:], `\E`)), true
	case strings.HasPrefix(piece, `\x{`):
		return `\u` + piece[2:], true
	case strings.HasPrefix(piece, `\p`), strings.HasPrefix(piece, `\P`):
		name := strings.Trim(piece[2:], "{}")
		if unicode.Scripts[name] != nil {
			name = "Script=" + name
		}
		return piece[:2] + "{" + name + "}", !strings.HasPrefix(name, "^")
	}
	isOctal := piece[0] == '\\' && piece[1] >= '0' && piece[1] <= '7'
	return piece, !isOctal && !strings.HasPrefix(piece, "[:") && !strings.HasPrefix(piece, "(?")
}
