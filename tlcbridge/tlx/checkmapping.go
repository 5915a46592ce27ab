package tlx

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// checkMapping checks the rules of ST 2120-1 that the schemas leave out, and returns
// the known attributes that have an allowed value.
func (c *checker) checkMapping(label map[string]any) *Attributes {
	known := new(Attributes)
	owners := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(label)) {
		c.checkName(name)
		it := findItem(name)
		members, _ := label[name].(map[string]any)
		if it == nil && len(members) == 0 {
			c.report(rule.TLXItemShape, "the item %.60q is not an object with attributes", name)
		}
		for _, member := range slices.Sorted(maps.Keys(members)) {
			c.checkName(member)
			if owner, ok := owners[member]; ok {
				c.report(rule.TLXAttributeShared, "%.60q is an attribute of both %.60q and %.60q", member, owner, name)
			}
			owners[member] = name
			if it != nil && it.find(member) != nil {
				c.checkAttribute(it.find(member), members[member], known)
			} else if holdsNull(members[member]) {
				c.report(rule.TLXNull, "the attribute %.60q holds null", member)
			}
		}
	}
	return known
}

func (c *checker) checkName(name string) {
	ok := name != ""
	for i, r := range name {
		isLetter := r == '_' || 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z'
		isLaterDigit := i > 0 && '0' <= r && r <= '9'
		if !isLetter && !isLaterDigit {
			ok = false
		}
	}
	if !ok {
		c.report(rule.TLXName, "%.60q is not a TLX name", name)
	}
}

// checkAttribute puts a value into known, if it is allowed. If not, the schemas say why.
func (c *checker) checkAttribute(a *attribute, v any, known *Attributes) {
	parts, ok := v.([]any)
	if !ok {
		parts = []any{v}
	}
	var texts []string
	for _, part := range parts {
		switch p := part.(type) {
		case json.Number:
			n := a.normalised(string(p))
			isWholeWithPoint := strings.Contains(string(p), ".") && !strings.Contains(n, "/")
			if a.bounds != nil && isWholeWithPoint {
				c.report(rule.TLXInteger, "%s is written as %s", a.name, p)
			}
			texts = append(texts, n)
		case string:
			texts = append(texts, p)
		case bool:
			texts = append(texts, strconv.FormatBool(p))
		}
	}
	before := *known
	if !a.set(known, texts) {
		*known = before
		c.outOfRange = true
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

// checkConsistency checks that a label agrees with itself (5.3.3).
func (c *checker) checkConsistency(a *Attributes) {
	c.checkPositive("rate", a.Rate)
	c.checkPositive("interval", a.Interval)
	if !a.TimeAddress.Set {
		return
	}
	// Without a modulus, base 30 admits every address but the dropped ones.
	if _, _, err := a.Timecode(imf.Rate{Num: 30, Den: 1}); err != nil {
		c.report(rule.TLXTimecode, "%v", imf.Explain(err).Err)
	}
}

func (c *checker) checkPositive(name string, f Optional[[2]int64]) {
	if f.Set && min(f.Value[0], f.Value[1]) <= 0 {
		c.report(rule.TLXRate, "the %s is %d/%d", name, f.Value[0], f.Value[1])
	}
}
