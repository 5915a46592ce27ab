package tlx

import (
	"errors"
	"fmt"
	"iter"

	"github.com/go-json-experiment/json/jsontext"
)

// MarshalJSON gives the label as one line of JSON (7.3.3). It fails if an
// attribute has a value that its item does not allow.
func (l Label) MarshalJSON() ([]byte, error) {
	if err := l.checkComplete(); err != nil {
		return nil, err
	}
	b := append(make([]byte, 0, 384), '{')
	var err error
	for i := range items {
		b, err = l.appendItem(b, &items[i])
		if err != nil {
			return nil, err
		}
	}
	for _, x := range l.Extensions {
		if findItem(x.Item) == nil {
			b = append(appendName(b, x.Item), x.JSON...)
		}
	}
	b = append(b, '}')
	if len(l.Extensions) == 0 {
		return b, nil
	}
	return l.checkExtensions(b)
}

// checkExtensions guards against extensions that were not read from a label.
func (l *Label) checkExtensions(label jsontext.Value) ([]byte, error) {
	for _, x := range l.Extensions {
		it := findItem(x.Item)
		lacksItem := it == nil && x.Attribute != ""
		isKnown := it != nil && it.find(x.Attribute) != nil
		if lacksItem || isKnown || !jsontext.Value(x.JSON).IsValid() {
			name := x.Item + "/" + x.Attribute
			return nil, fmt.Errorf("the extension %.60q is not one JSON value under an unknown name", name)
		}
	}
	if label.Compact(jsontext.AllowDuplicateNames(false)) != nil {
		return nil, errors.New("two extensions have the same name")
	}
	return label, nil
}

func (l *Label) appendItem(b []byte, it *item) ([]byte, error) {
	if !it.required().present(&l.Attributes) {
		return b, nil
	}
	b = append(appendName(b, it.name), '{')
	for a, texts := range l.values(it) {
		if !a.set(&l.Attributes, texts) {
			return nil, a.invalid()
		}
		b = appendName(b, a.name)
		switch {
		case a.text != nil:
			b, _ = jsontext.AppendQuote(b, texts[0]) // set has seen that it is UTF-8
		case a.numbers != nil:
			b = append(b, '[')
			for i, n := range texts {
				if i > 0 {
					b = append(b, ',')
				}
				b = append(b, n...)
			}
			b = append(b, ']')
		default:
			b = append(b, texts[0]...)
		}
	}
	for _, x := range l.Extensions {
		if x.Item == it.name {
			b = append(appendName(b, x.Attribute), x.JSON...)
		}
	}
	return append(b, '}'), nil
}

// values yields the attributes of an item that are present, with their texts.
func (l *Label) values(it *item) iter.Seq2[*attribute, []string] {
	return func(yield func(*attribute, []string) bool) {
		var buf [4]string
		for i := range it.attributes {
			a := &it.attributes[i]
			if !a.present(&l.Attributes) {
				continue
			}
			if !yield(a, a.get(buf[:0], &l.Attributes)) {
				return
			}
		}
	}
}

// appendName starts a member of the object that is open.
func appendName(b []byte, name string) []byte {
	if b[len(b)-1] != '{' {
		b = append(b, ',')
	}
	b, _ = jsontext.AppendQuote(b, name) // what is not UTF-8 is replaced
	return append(b, ':')
}
