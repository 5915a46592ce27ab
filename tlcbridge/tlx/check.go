package tlx

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/santhosh-tekuri/jsonschema/v5"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// maxValues bounds the JSON values in one label, which Check holds decoded. A
// label with every known attribute has 35.
const maxValues = 100_000

const (
	maxShapeSize = 4096 // bytes of the largest label whose verdict is remembered
	maxShapes    = 256  // verdicts that are remembered
)

// CheckOptions says what to check against.
type CheckOptions struct {
	// Profile is one of [Profiles] in any case, several with commas between, or none.
	Profile string
}

// Check reports through env every fault of the labels in src against the naming
// and mapping rules, the six items, and any profile. It returns an error only if
// it could not do the work.
func Check(ctx context.Context, src imf.Source, opt CheckOptions, env imf.Env) error {
	profiles, err := profileNames(opt.Profile)
	if err != nil {
		return err
	}
	c := checker{env: env, profiles: profiles, passed: map[string]bool{}}
	err = c.file(source.WithContext(ctx, src))
	if at, cause, malformed := text.Malformed(err); malformed {
		env.Report(rule.TLXJSON.At(at, "%s", cause))
		return nil
	}
	return err
}

type checker struct {
	d        *jsonscan.Decoder
	env      imf.Env
	profiles []string
	at       imf.Place // of the label
	values   int       // in the label

	// The schemas are slow, so they run once for each shape of label. Labels of one
	// shape differ only in their numbers, which the table of items can check.
	shape      []byte          // the label's tokens, without the digits of its numbers
	outOfRange bool            // the table refused a value of the label
	passed     map[string]bool // shapes that the schemas found no fault in
}

func (c *checker) file(src imf.Source) error {
	d, enc, err := jsonscan.Open(src, imf.Env{})
	if err != nil {
		return err
	}
	c.d = d
	whole := imf.Place{File: src.Name}
	if enc.Name != "UTF-8" {
		c.env.Report(rule.TLXEncoding.At(whole, "the text is in %s", enc.Name))
	}
	empty := true
	err = eachValue(d, func() error {
		empty = false
		return c.label()
	})
	if err == nil && empty {
		c.env.Report(rule.TLXSequence.At(whole, "there is no label"))
	}
	return err
}

func (c *checker) label() error {
	c.values = 0
	c.shape = c.shape[:0]
	c.outOfRange = false
	v, err := c.value()
	if err != nil {
		return err
	}
	label, ok := v.(map[string]any)
	if !ok {
		c.report(rule.TLXSequence, "a label must be a JSON object")
		return nil
	}
	known := c.checkMapping(label)
	c.checkConsistency(known)
	if c.passed[string(c.shape)] && !c.outOfRange {
		return nil
	}
	if c.conforms(label) && len(c.shape) <= maxShapeSize {
		if len(c.passed) == maxShapes {
			clear(c.passed)
		}
		c.passed[string(c.shape)] = true
	}
	return nil
}

// conforms runs the schemas.
func (c *checker) conforms(label map[string]any) bool {
	ok := true
	for _, cause := range c.validate("", label) {
		c.report(rule.TLXItem, "%s", cause)
		ok = false
	}
	for _, name := range c.profiles {
		for _, cause := range c.validate(name, label) {
			c.report(rule.TLXProfile, "profile %s: %s", name, cause)
			ok = false
		}
	}
	return ok
}

// addToShape records a token of the label.
func (c *checker) addToShape(kind jsontext.Kind, text []byte) {
	c.shape = append(c.shape, byte(kind))
	if kind == '"' {
		c.shape = binary.AppendUvarint(c.shape, uint64(len(text)))
		c.shape = append(c.shape, text...)
	}
}

func (c *checker) report(r *rule.Rule, format string, args ...any) {
	c.env.Report(r.At(c.at, format, args...))
}

func (c *checker) validate(schema string, label map[string]any) []string {
	err := schemas()[schema].Validate(label)
	if e, ok := errors.AsType[*jsonschema.ValidationError](err); ok {
		return causes(e)
	}
	if err != nil {
		return []string{err.Error()}
	}
	return nil
}

// value decodes the next value into the types that the schemas are run on.
func (c *checker) value() (any, error) {
	kind, text, err := c.d.Next()
	if err != nil {
		return nil, err
	}
	c.values++
	if c.values == 1 {
		c.at = c.d.Place()
	}
	if c.values > maxValues {
		return nil, c.at.Failf("the label is past the limit of %d values", maxValues).
			Advise("keep such data in a file of its own")
	}
	c.addToShape(kind, text)
	switch kind {
	case '"':
		return string(text), nil
	case '0':
		if n := string(text); isCheapNumber(n) {
			return json.Number(n), nil
		}
		return json.Number("1e99"), nil // also out of every range, but cheap to evaluate
	case 't', 'f':
		return kind == 't', nil
	case '[':
		return c.array()
	case '{':
		return c.object()
	}
	return nil, nil
}

func (c *checker) array() (any, error) {
	array := []any{}
	for c.d.PeekKind() != ']' {
		v, err := c.value()
		if err != nil {
			return nil, err
		}
		array = append(array, v)
	}
	c.addToShape(']', nil)
	_, err := c.d.ReadToken()
	return array, err
}

func (c *checker) object() (any, error) {
	object := map[string]any{}
	err := eachMember(c.d, func(text []byte) (err error) {
		c.addToShape('"', text)
		name := string(text)
		object[name], err = c.value()
		return err
	})
	c.addToShape('}', nil)
	return object, err
}
