package validate

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// A Report is the verdict on one input.
type Report struct {
	Path string `json:"path"`

	// Kind is "package", "manifest", an [imp.Kind] or the name of a format;
	// "document" for other JSON; or empty if the input was not recognised.
	Kind string `json:"kind"`

	Passed bool `json:"passed"`

	// These count every finding, listed or not.
	Errors   int64 `json:"errors"`
	Warnings int64 `json:"warnings"`
	Infos    int64 `json:"infos"`

	Findings []imf.Finding `json:"findings"` // the first 20 of each code
	Unlisted []Repeat      `json:"unlisted"`

	Package       *imp.CheckSummary `json:"package,omitempty"`
	HashesSkipped bool              `json:"hashesSkipped"`
	NotChecked    []string          `json:"notChecked"` // in words

	strict bool
	tally  rule.Tally
}

// A Repeat counts the findings of one code that a report does not list.
type Repeat struct {
	Code     string       `json:"code"`
	Severity imf.Severity `json:"severity"`
	Count    int64        `json:"count"`
}

func newReport(path string) *Report {
	return &Report{Path: path, Findings: []imf.Finding{}, Unlisted: []Repeat{}, NotChecked: []string{}}
}

func (r *Report) add(f imf.Finding) {
	switch f.Severity {
	case imf.SeverityError:
		r.Errors++
	case imf.SeverityWarning:
		r.Warnings++
	default:
		r.Infos++
	}
	if r.tally.Admit(f) {
		r.Findings = append(r.Findings, f)
	} else if i := slices.IndexFunc(r.Unlisted, func(u Repeat) bool { return u.Code == f.Code }); i >= 0 {
		r.Unlisted[i].Count++
	} else {
		r.Unlisted = append(r.Unlisted, Repeat{f.Code, f.Severity, 1})
	}
}

// A Rule describes a finding code.
type Rule struct {
	Code     string       `json:"code"`
	Severity imf.Severity `json:"severity"`
	Clause   string       `json:"clause,omitempty"`
	Meaning  string       `json:"meaning"`
}

// Rules returns every code that any part of the library can report.
func Rules() []Rule {
	var rules []Rule
	for _, g := range rule.Groups {
		for _, r := range g.Rules() {
			rules = append(rules, Rule{r.Code, r.Severity, r.Clause, r.Meaning})
		}
	}
	return rules
}
