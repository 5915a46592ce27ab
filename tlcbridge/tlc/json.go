package tlc

import (
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
)

func (r *reader) parseJSON(src imf.Source) (*Property, error) {
	d, _, err := jsonscan.Open(src, r.env)
	if err != nil {
		return nil, err
	}
	b := builder{reader: r, fileSize: src.Size}
	kind, text, err := d.Next()
	if err == nil {
		b.start("", "DMS", d.Place())
		err = b.jsonValue(d, kind, text)
	}
	if err == io.EOF {
		return nil, imf.Place{File: src.Name}.Failf("the file is empty").Advise("give one that holds a TLCTrack")
	}
	if err != nil {
		return nil, err
	}
	_, _, err = d.Next()
	if err == nil {
		return nil, d.Place().Failf("a second JSON value follows the first").
			Advise(`put several tracks in an array under "TLCTrack"`)
	}
	if err != io.EOF {
		return nil, err
	}
	return &b.pending[0], nil
}

// jsonValue gives the open property the value that begins with a token, and
// ends it. A null is an absent property.
func (b *builder) jsonValue(d *jsonscan.Decoder, kind jsontext.Kind, text []byte) (err error) {
	switch kind {
	case '{':
		err = b.jsonMembers(d)
	case '[':
		err = b.jsonElements(d)
	case 't', 'f':
		b.top().Value = kind.String()
	case 'n':
		if len(b.open) > 1 { // the root stays, even if it is null
			b.discard()
			return nil
		}
	default:
		b.top().Value = string(text)
	}
	if err != nil {
		return err
	}
	return b.end()
}

func (b *builder) jsonMembers(d *jsonscan.Decoder) error {
	for {
		kind, text, err := d.Next()
		if err != nil || kind == '}' {
			return err
		}
		namespace, name := splitName(b.intern(text))
		b.start(namespace, name, d.Place())
		kind, text, err = d.Next()
		if err != nil {
			return err
		}
		if name == textMember && kind == '"' {
			b.discard()
			b.top().Value = string(text)
			continue
		}
		if err := b.jsonValue(d, kind, text); err != nil {
			return err
		}
	}
}

// jsonElements reads the elements of an array. An element such as {"TLCSegment": {...}}
// is read as its one member, since that is how 8.4 writes the sets of a list.
func (b *builder) jsonElements(d *jsonscan.Decoder) error {
	for {
		kind, text, err := d.Next()
		if err != nil || kind == ']' {
			return err
		}
		at := len(b.pending)
		b.start("", itemName, d.Place())
		if err := b.jsonValue(d, kind, text); err != nil {
			return err
		}
		if kind != '{' {
			continue
		}
		element := &b.pending[at]
		if len(element.Members) == 1 && element.Value == "" {
			*element = element.Members[0]
			b.closed = b.closed[:len(b.closed)-1]
			b.joinRun(d.InputOffset())
		}
	}
}

// maxInterned is far more names than the model has.
const maxInterned = 1000

// intern returns a name as a string that is allocated only once, however often it recurs.
func (b *builder) intern(name []byte) string {
	if known, ok := b.names[string(name)]; ok {
		return known
	}
	s := string(name)
	if len(b.names) < maxInterned {
		b.names[s] = s
	}
	return s
}

// splitName reads "{namespace}name".
func splitName(key string) (namespace, name string) {
	if end := strings.LastIndexByte(key, '}'); end > 0 && key[0] == '{' {
		return key[1:end], key[end+1:]
	}
	return "", key
}

// topLevelMember reports whether the start of a JSON object shows a member of
// one of the names.
func topLevelMember(head []byte, names ...string) bool {
	d := jsontext.NewDecoder(bytes.NewReader(head))
	for {
		t, err := d.ReadToken()
		if err != nil {
			return false
		}
		_, tokens := d.StackIndex(d.StackDepth())
		isName := d.StackDepth() == 1 && tokens%2 == 1 // names and values alternate
		if isName && slices.Contains(names, t.String()) {
			return true
		}
	}
}
