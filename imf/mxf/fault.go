package mxf

import (
	"errors"
	"fmt"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// A fault is an error that stops a reader and that [Check] reports as a finding.
type fault struct {
	rule  *rule.Rule
	cause error
}

func (f *fault) Error() string { return f.cause.Error() }
func (f *fault) Unwrap() error { return f.cause }

func faultAt(r *rule.Rule, p imf.Place, format string, args ...any) error {
	return p.Failf("%w", &fault{r, fmt.Errorf(format, args...)}).Advise("%s", r.Advice)
}

// tallyDamage counts an error that is damage to the file as a finding, and returns
// nil for it. It returns any other error unchanged.
func tallyDamage(t *rule.Tally, err error) error {
	if !isDamage(err) {
		return err
	}
	r := rule.MXFPacket
	if f, ok := errors.AsType[*fault](err); ok {
		r = f.rule
	} else if errors.Is(err, klv.ErrTruncated) {
		r = rule.MXFTruncated
	}
	// A broken packet stops every pass over the file at the same place.
	isBrokenPacket := r == rule.MXFPacket || r == rule.MXFTruncated
	if !isBrokenPacket || !t.Has(r) {
		t.Count(r.For(err))
	}
	return nil
}

// isDamage tells a fault of the file from a failure to read it.
func isDamage(err error) bool {
	_, ok := errors.AsType[*fault](err)
	return ok || errors.Is(err, klv.ErrTruncated) || errors.Is(err, klv.ErrMalformed)
}
