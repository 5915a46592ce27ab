package simplescheme

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A jsonWalker follows the structure of A.4.
type jsonWalker struct {
	*walker
	d     *jsonscan.Decoder
	names map[string]string // member names that recur are allocated once
}

// Bounds on the names that are remembered.
const (
	maxNames      = 1024
	maxNameLength = 256
)

func newJSONWalker(w *walker, r io.Reader) *jsonWalker {
	j := &jsonWalker{walker: w, d: jsonscan.New(w.src.Name, r), names: map[string]string{}}
	w.scanner = j.d
	return j
}

func walkJSON(w *walker) {
	j := newJSONWalker(w, w.enc.Reader(w.src))
	if kind, _ := j.next(); kind != '{' {
		w.fail(rule.DocRoot, w.place(), "the JSON is %s, not an object", kindName(kind))
		return
	}
	j.entry(documentLevel)
	j.end()
}

// next returns the next token, or 0 after an error.
func (j *jsonWalker) next() (kind jsontext.Kind, value []byte) {
	if j.err != nil {
		return 0, nil
	}
	kind, value, j.err = j.d.Next()
	if j.err != nil {
		return 0, nil
	}
	return kind, value
}

// end checks that nothing follows the document.
func (j *jsonWalker) end() {
	if j.err != nil {
		return
	}
	if _, _, err := j.d.Next(); err == nil {
		j.err = text.Malformedf(j.d.Place(), "more JSON follows the end of the document").
			Advise("keep one document in a file")
	} else if err != io.EOF {
		j.err = err
	}
}

// skipRest passes over what remains of the value that begins with the latest token.
func (j *jsonWalker) skipRest(kind jsontext.Kind) {
	if kind != '{' && kind != '[' {
		return
	}
	depth := j.d.StackDepth()
	for j.err == nil && j.d.StackDepth() >= depth {
		j.next()
	}
}

// name returns a member's name as a string.
func (j *jsonWalker) name(b []byte) string {
	if name, known := j.names[string(b)]; known {
		return name
	}
	name := string(b)
	if len(j.names) < maxNames && len(name) <= maxNameLength {
		j.names[name] = name
	}
	return name
}

func kindName(kind jsontext.Kind) string {
	switch kind {
	case '{':
		return "an object"
	case '[':
		return "an array"
	case '"':
		return "a string"
	case '0':
		return "a number"
	}
	return kind.String()
}

// entry reads an object whose brace is the latest token.
func (j *jsonWalker) entry(l *level) {
	e := j.begin(l)
	for kind, name := j.next(); kind == '"'; kind, name = j.next() {
		i := slices.IndexFunc(l.props, func(prop string) bool { return prop == string(name) })
		if i < 0 {
			j.extension(&e, j.name(name))
			continue
		}
		e.seen |= 1 << i
		if entries := listOf(l.props[i]); entries != nil {
			j.list(l.props[i], entries)
		} else {
			j.leaf(&e, l.props[i])
		}
	}
	fields := scatter(j.stack[e.base:], l.props)
	j.stack = j.stack[:e.base]
	j.finish(&e, fields)
}

const wrongType = "%s is %s, but must be %s"

func (j *jsonWalker) list(prop string, l *level) {
	switch kind, _ := j.next(); kind {
	case '[':
	case 'n':
		j.mend(rule.DocJSONType, "taken as empty", j.place(), wrongType, prop, "null", "an array")
		return
	default:
		j.fail(rule.DocJSONType, j.place(), wrongType, prop, kindName(kind), "an array")
		j.skipRest(kind)
		return
	}
	for kind, _ := j.next(); kind != ']' && j.err == nil; kind, _ = j.next() {
		if kind == '{' {
			j.entry(l)
			j.progress(j.d.InputOffset())
		} else {
			j.fail(rule.DocJSONType, j.place(), wrongType, "an entry of "+prop, kindName(kind), "an object")
			j.skipRest(kind)
		}
	}
	if l == objectLevel {
		j.objectsRead = true
	}
}

// leaf reads a property that holds a string.
func (j *jsonWalker) leaf(e *entry, prop string) {
	kind, value := j.next()
	at := j.place()
	isCount := prop == propStart || prop == propEnd
	isDocumentID := prop == propID && e.level == documentLevel
	switch {
	case kind == '"':
	case kind == '0':
		j.mend(rule.DocJSONType, "put in quotes", at, wrongType, prop, "a number", "a string")
		// Programs that keep counts as floats write 10.0.
		whole, fraction, _ := bytes.Cut(value, []byte("."))
		if isCount && len(bytes.Trim(fraction, "0")) == 0 {
			value = whole
		}
	case kind == 'n' && (isCount || isDocumentID):
		j.mend(rule.DocJSONType, "left out", at, wrongType, prop, "null", "a string")
		return
	default:
		j.fail(rule.DocJSONType, at, wrongType, prop, kindName(kind), "a string")
		j.skipRest(kind)
		return
	}
	j.property(e, prop, value, at)
}

func (j *jsonWalker) extension(e *entry, name string) {
	if strings.Contains(name, ":") {
		j.noteScheme(e, name)
	} else if prop := e.lookalike(name); prop != "" {
		j.warn(rule.DocLookalike, j.place(), "the %s's member %.60q is an extension, not %s", e.name, name, prop)
	}
	if e.keep {
		kind, value := j.next()
		j.push(j.literal(name, kind, value))
	} else if j.err == nil {
		j.err = j.d.SkipValue()
	}
}

// literal reads the value that begins with the latest token, taking every
// member's name as it stands.
func (j *jsonWalker) literal(name string, kind jsontext.Kind, value []byte) Field {
	f := Field{Name: name}
	base := len(j.stack)
	switch kind {
	case '"':
		f.Value = string(value)
	case '0':
		f.Kind, f.Value = Number, string(value)
	case 't', 'f':
		f.Kind, f.Value = Bool, kind.String()
	case 'n':
		f.Kind = Null
	case '[':
		for kind, value = j.next(); kind != ']' && j.err == nil; kind, value = j.next() {
			j.push(j.literal(itemName, kind, value))
		}
		f.Kind, f.Fields = List, j.pop(base)
	case '{':
		for kind, value = j.next(); kind == '"'; kind, value = j.next() {
			member := j.name(value)
			kind, value = j.next()
			j.push(j.literal(member, kind, value))
		}
		f.Kind, f.Fields = Group, j.pop(base)
	}
	return f
}
