// Package rule is the one table of everything imf-tev can report. Each file
// holds the rows of one group, and docs/rules.md is generated from them.
//
// Codes are permanent. A rule is an error only if the standard's text, a SMPTE
// schema or two independent implementations confirm it.
package rule

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
)

// A Group is a heading of the table.
type Group string

// Every group but Notes holds what validation reports.
const (
	Document  Group = "Simple Scheme documents"
	MXF       Group = "MXF and KLV structure"
	TrackFile Group = "Track files"
	CPL       Group = "Composition Playlists"
	Package   Group = "Packages"
	TLC       Group = "DMS-TLC labels"
	TLX       Group = "TLX labels"
	Input     Group = "Any input"
	Notes     Group = "Notes on conversions and edits"
)

// Groups lists the groups in the order of the table.
var Groups = []Group{Input, Document, MXF, TrackFile, CPL, Package, TLC, TLX, Notes}

const (
	fail = imf.SeverityError
	warn = imf.SeverityWarning
	info = imf.SeverityInfo
)

// A Rule is one row of the table.
type Rule struct {
	Group    Group
	Code     string
	Severity imf.Severity
	Clause   string // empty if no standard is behind it
	Meaning  string // a sentence for the manual
	Advice   string // an imperative in lower case, with no full stop
}

var table []*Rule

func (g Group) add(code string, severity imf.Severity, clause, meaning, advice string, options ...any) *Rule {
	if len(options) > 0 {
		advice = fmt.Sprintf(advice, options...)
	}
	r := &Rule{g, code, severity, clause, meaning, advice}
	table = append(table, r)
	return r
}

// Rules returns the group's rules, ordered by code.
func (g Group) Rules() []*Rule {
	rules := slices.DeleteFunc(slices.Clone(table), func(r *Rule) bool { return r.Group != g })
	slices.SortFunc(rules, func(a, b *Rule) int { return cmp.Compare(a.Code, b.Code) })
	return rules
}

// At returns a finding of r whose message gives the particulars.
func (r *Rule) At(p imf.Place, format string, args ...any) imf.Finding {
	return imf.Finding{
		Code:     r.Code,
		Severity: r.Severity,
		Place:    p,
		Message:  fmt.Sprintf(format, args...),
		Clause:   r.Clause,
		Advice:   r.Advice,
	}
}

// For returns a finding of r with the place and the cause of an error.
func (r *Rule) For(err error) imf.Finding {
	e := imf.Explain(err)
	return r.At(e.Place, "%v", e.Err)
}

// Refusal returns the error for a finding that stops the work.
func Refusal(f imf.Finding) error { return f.Place.Failf("%s", f.Message).Advise("%s", f.Advice) }
