package validate

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A Report is the result of validating one input.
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
		return
	}
	i := slices.IndexFunc(r.Unlisted, func(u Repeat) bool { return u.Code == f.Code })
	if i < 0 {
		r.Unlisted = append(r.Unlisted, Repeat{f.Code, f.Severity, 1})
		return
	}
	r.Unlisted[i].Count++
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

// WriteText writes reports for people: a line for each finding, then the verdict.
func WriteText(w io.Writer, reports ...*Report) error {
	var b strings.Builder
	for _, r := range reports {
		for _, f := range r.Findings {
			b.WriteString(text.Printable(f.String()) + "\n")
		}
		for _, u := range r.Unlisted {
			b.WriteString(u.line() + "\n")
		}
		verdict := "FAILED"
		if r.Passed {
			verdict = "passed"
		}
		fmt.Fprintf(&b, "%s: %s, %s, %s\n",
			text.Printable(r.Path), verdict, text.Count(r.Errors, "error"), text.Count(r.Warnings, "warning"))
		for _, line := range r.coverage() {
			b.WriteString("  " + line + "\n")
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (u Repeat) line() string {
	return fmt.Sprintf("%s: and %d more of the same kind [%s]", u.Severity, u.Count, u.Code)
}

// coverage returns the lines that say what was checked and what was not.
func (r *Report) coverage() (lines []string) {
	if p := r.Package; p != nil && p.Playlists+p.Assets > 0 {
		lines = append(lines, fmt.Sprintf("checked: %s, %s, the hashes of %s", text.Count(p.Playlists, "CPL"),
			text.Count(p.TrackFiles, "Timed Events track file"), text.Count(p.Hashed, "file")))
	}
	if len(r.NotChecked) > 0 {
		lines = append(lines, "not checked: "+strings.Join(r.NotChecked, "; "))
	}
	return lines
}
