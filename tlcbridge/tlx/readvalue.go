package tlx

import (
	"math/big"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/google/uuid"

	"github.com/imf-tev/imf-tev/imf"
)

func (r *reader) readAttribute(a *attribute) error {
	kind, value, err := r.d.Next()
	if err != nil {
		return err
	}
	if kind == 'n' {
		r.noteMended(a)
		return nil
	}
	fits, typed, err := r.readTexts(a, kind, value)
	if err != nil {
		return err
	}
	if fits && typed && a.set(&r.current.Attributes, r.texts) {
		return nil
	}
	for i, s := range r.texts {
		r.texts[i] = a.normalised(s)
	}
	if !fits || !a.set(&r.current.Attributes, r.texts) {
		return r.d.Place().Failf("%w", a.invalid()).Advise("correct the label")
	}
	r.noteMended(a)
	return nil
}

// readTexts reads the value that begins with a token into r.texts. It reports
// whether the value has the attribute's structure, and whether its JSON types too.
func (r *reader) readTexts(a *attribute, kind jsontext.Kind, value []byte) (fits, typed bool, err error) {
	r.texts = r.texts[:0]
	isArray := kind == '['
	if isArray != (a.numbers != nil) {
		return false, false, nil
	}
	if !isArray {
		return r.keepText(kind, value), a.hasJSONType(kind), nil
	}
	typed = true
	for {
		kind, value, err := r.d.Next()
		if err != nil {
			return false, false, err
		}
		if kind == ']' {
			return true, typed, nil
		}
		if len(r.texts) == len(a.bounds) || !r.keepText(kind, value) {
			return false, false, nil
		}
		typed = typed && a.hasJSONType(kind)
	}
}

// keepText keeps the text of a value, if it is a single one.
func (r *reader) keepText(kind jsontext.Kind, value []byte) bool {
	switch kind {
	case '"', '0':
		r.texts = append(r.texts, string(value))
	case 't', 'f':
		r.texts = append(r.texts, kind.String())
	default:
		return false
	}
	return true
}

// A mendedValue is an attribute whose value was not written as the schema has it.
type mendedValue struct {
	name  string
	place imf.Place
}

func (r *reader) noteMended(a *attribute) {
	r.mended.Add(mendedValue{a.name, r.d.Place()})
}

// hasJSONType reports whether the attribute, or each element of it, is of a JSON type.
func (a *attribute) hasJSONType(kind jsontext.Kind) bool {
	switch {
	case a.text != nil:
		return kind == '"'
	case a.flag != nil:
		return kind == 't' || kind == 'f'
	}
	return kind == '0'
}

// normalised corrects the spelling of a value whose meaning is clear, such as 300.0 or
// hex in upper case.
func (a *attribute) normalised(s string) string {
	if a.hex {
		if id, err := uuid.Parse(s); err == nil {
			return id.String()
		}
		return strings.ToLower(s)
	}
	isFloat := a.bounds != nil && strings.ContainsAny(s, ".eE")
	if isFloat && isCheapNumber(s) && jsontext.Value(s).IsValid() {
		if n, ok := new(big.Rat).SetString(s); ok {
			return n.RatString()
		}
	}
	return s
}

// isCheapNumber reports whether a JSON number is cheap to evaluate exactly, as
// 1e999999 is not. Any value of a known attribute can be written so.
func isCheapNumber(number string) bool {
	i := strings.IndexAny(number, "eE")
	return len(number) <= 64 && (i < 0 || len(number)-i <= len("e+015"))
}
