package tlx

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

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

// The bytes of a label whose verdict is remembered, and how many verdicts are.
const maxShape, maxShapes = 4096, 256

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
	if at, cause, ok := text.Malformed(err); ok {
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

	// The schemas are slow, and a label mostly differs from those before it only
	// in numbers, whose ranges the table of items knows too.
	shape      []byte // the label's tokens, without the digits of its numbers
	outOfRange bool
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
	c.values, c.shape, c.outOfRange = 0, c.shape[:0], false
	v, err := c.value()
	if err != nil {
		return err
	}
	label, ok := v.(map[string]any)
	if !ok {
		c.report(rule.TLXSequence, "a label must be a JSON object")
		return nil
	}
	c.sense(c.mapping(label))
	if (c.outOfRange || !c.passed[string(c.shape)]) && c.conforms(label) && len(c.shape) <= maxShape {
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

func (c *checker) trace(kind jsontext.Kind, text []byte) {
	if c.shape = append(c.shape, byte(kind)); kind == '"' {
		c.shape = append(binary.AppendUvarint(c.shape, uint64(len(text))), text...)
	}
}

func (c *checker) report(r *rule.Rule, format string, args ...any) {
	c.env.Report(r.At(c.at, format, args...))
}

func (c *checker) validate(schema string, label map[string]any) []string {
	err := schemas()[schema].Validate(label)
	if e, ok := errors.AsType[*jsonschema.ValidationError](err); ok {
		return causes(e)
	} else if err != nil {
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
	if c.values++; c.values == 1 {
		c.at = c.d.Place()
	} else if c.values > maxValues {
		return nil, c.at.Failf("the label is past the limit of %d values", maxValues).Advise("keep such data in a file of its own")
	}
	switch c.trace(kind, text); kind {
	case '"':
		return string(text), nil
	case '0':
		if n := string(text); modest(n) {
			return json.Number(n), nil
		}
		return json.Number("1e99"), nil // as far out of every range, and cheap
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
	c.trace(']', nil)
	_, err := c.d.ReadToken()
	return array, err
}

func (c *checker) object() (any, error) {
	object := map[string]any{}
	err := eachMember(c.d, func(text []byte) (err error) {
		c.trace('"', text)
		name := string(text)
		object[name], err = c.value()
		return err
	})
	c.trace('}', nil)
	return object, err
}

// mapping checks the rules of ST 2120-1 that the schemas leave out, and returns
// the known attributes that have an allowed value.
func (c *checker) mapping(label map[string]any) *Attributes {
	known := new(Attributes)
	owners := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(label)) {
		c.name(name)
		it := findItem(name)
		members, _ := label[name].(map[string]any)
		if it == nil && len(members) == 0 {
			c.report(rule.TLXItemShape, "the item %.60q is not an object with attributes", name)
		}
		for _, member := range slices.Sorted(maps.Keys(members)) {
			c.name(member)
			if owner, ok := owners[member]; ok {
				c.report(rule.TLXAttributeShared, "%.60q is an attribute of both %.60q and %.60q", member, owner, name)
			}
			owners[member] = name
			if it != nil && it.find(member) != nil {
				c.attribute(it.find(member), members[member], known)
			} else if holdsNull(members[member]) {
				c.report(rule.TLXNull, "the attribute %.60q holds null", member)
			}
		}
	}
	return known
}

func (c *checker) name(name string) {
	ok := name != ""
	for i, r := range name {
		ok = ok && (r == '_' || 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z' || i > 0 && '0' <= r && r <= '9')
	}
	if !ok {
		c.report(rule.TLXName, "%.60q is not a TLX name", name)
	}
}

func (c *checker) attribute(a *attribute, v any, known *Attributes) {
	parts, ok := v.([]any)
	if !ok {
		parts = []any{v}
	}
	var texts []string
	for _, part := range parts {
		switch p := part.(type) {
		case json.Number:
			n := a.nearest(string(p))
			if a.bounds != nil && strings.Contains(string(p), ".") && !strings.Contains(n, "/") {
				c.report(rule.TLXInteger, "%s is written as %s", a.name, p)
			}
			texts = append(texts, n)
		case string:
			texts = append(texts, p)
		case bool:
			texts = append(texts, strconv.FormatBool(p))
		}
	}
	if before := *known; !a.set(known, texts) {
		*known, c.outOfRange = before, true
	}
}

func holdsNull(v any) bool {
	switch v := v.(type) {
	case []any:
		return slices.ContainsFunc(v, holdsNull)
	case map[string]any:
		return slices.ContainsFunc(slices.Collect(maps.Values(v)), holdsNull)
	}
	return v == nil
}

// sense checks that a label is consistent with itself (5.3.3).
func (c *checker) sense(a *Attributes) {
	c.positive("rate", a.Rate)
	c.positive("interval", a.Interval)
	if !a.TimeAddress.Set {
		return
	}
	// Without a modulus, base 30 admits every address but the dropped ones.
	if _, _, err := a.Timecode(imf.Rate{Num: 30, Den: 1}); err != nil {
		c.report(rule.TLXTimecode, "%v", imf.Explain(err).Err)
	}
}

func (c *checker) positive(name string, f Optional[[2]int64]) {
	if f.Set && min(f.Value[0], f.Value[1]) <= 0 {
		c.report(rule.TLXRate, "the %s is %d/%d", name, f.Value[0], f.Value[1])
	}
}
