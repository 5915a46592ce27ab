package rule

import (
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
)

// maxListed is how many findings of one code are shown. A fault in a generated
// document repeats in every event.
const maxListed = 20

// Counted is the first of several things, and how many there were.
type Counted[T any] struct {
	First T
	Count int64
}

// Add counts one more.
func (c *Counted[T]) Add(v T) { c.AddN(v, 1) }

// AddN counts n more, which begin with v.
func (c *Counted[T]) AddN(v T, n int64) {
	if c.Count == 0 {
		c.First = v
	}
	c.Count += n
}

// A Tally keeps the first finding of each kind and counts the rest, since a
// writer may repeat one fault all through a file. The kind of a finding is
// its code, unless the caller tells them apart more finely.
type Tally []tallied

type tallied struct {
	Counted[imf.Finding]
	kind    string
	isTotal bool // see [Tally.Total]
}

// entry returns the entry of a kind, which is empty if the kind is new.
func (t *Tally) entry(kind string) *tallied {
	for i := range *t {
		if (*t)[i].kind == kind {
			return &(*t)[i]
		}
	}
	*t = append(*t, tallied{kind: kind})
	return &(*t)[len(*t)-1]
}

// Has reports whether r has been counted.
func (t Tally) Has(r *Rule) bool { return t.HasKind(r.Code) }

// HasKind reports whether a finding of a kind has been counted.
func (t Tally) HasKind(kind string) bool {
	return slices.ContainsFunc(t, func(c tallied) bool { return c.kind == kind })
}

// Add counts a finding of r. It formats the message only for the first.
func (t *Tally) Add(r *Rule, p imf.Place, format string, args ...any) {
	c := t.entry(r.Code)
	if c.Count == 0 {
		c.First = r.At(p, format, args...)
	}
	c.Count++
}

// Total counts one more of the things that plural names. They are reported together,
// as in "rows left out: 3".
func (t *Tally) Total(r *Rule, p imf.Place, plural string) {
	c := t.entry(plural)
	if c.Count == 0 {
		c.First = r.At(p, "%s", plural)
		c.isTotal = true
	}
	c.Count++
}

// Count counts a finding. It suits [imf.Env.OnFinding].
func (t *Tally) Count(f imf.Finding) { t.CountAs(f.Code, f) }

// CountAs counts a finding as one of a kind.
func (t *Tally) CountAs(kind string, f imf.Finding) { t.entry(kind).Add(f) }

// Merge counts all that another tally has.
func (t *Tally) Merge(other Tally) {
	for _, o := range other {
		c := t.entry(o.kind)
		c.AddN(o.First, o.Count)
		c.isTotal = o.isTotal
	}
}

// Report reports each first finding, with the number of the others.
func (t Tally) Report(env imf.Env) {
	for _, c := range t {
		if c.isTotal {
			c.First.Message += fmt.Sprintf(": %d", c.Count)
		} else if c.Count > 1 {
			c.First.Message += fmt.Sprintf(" (and %d more like it)", c.Count-1)
		}
		env.Report(c.First)
	}
}

// Admit counts a finding, and reports whether it is early enough among those of
// its code to be listed.
func (t *Tally) Admit(f imf.Finding) bool {
	c := t.entry(f.Code)
	c.Add(f)
	return c.Count <= maxListed
}

// Unlisted returns how many findings [Tally.Admit] turned away, by code.
func (t Tally) Unlisted() map[string]int64 {
	unlisted := map[string]int64{}
	for _, c := range t {
		if c.Count > maxListed {
			unlisted[c.First.Code] = c.Count - maxListed
		}
	}
	return unlisted
}
