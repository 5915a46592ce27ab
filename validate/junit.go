package validate

import (
	"encoding/xml"
	"io"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
)

type junitSuites struct {
	XMLName  xml.Name     `xml:"testsuites"`
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Suites   []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Cases    []junitCase `xml:"testcase"`
	Output   string      `xml:"system-out,omitempty"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitFailure `xml:"failure"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes reports as JUnit XML: a test suite for each input, with a
// test case for each code found, or one passing case if there is none.
func WriteJUnit(w io.Writer, reports ...*Report) error {
	var all junitSuites
	for _, r := range reports {
		s := r.suite()
		all.Tests += s.Tests
		all.Failures += s.Failures
		all.Suites = append(all.Suites, s)
	}
	data, err := xml.MarshalIndent(all, "", "  ")
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, xml.Header+string(data)+"\n")
	return err
}

func (r *Report) suite() junitSuite {
	s := junitSuite{Name: r.Path, Output: strings.Join(r.coverage(), "\n")}
	for _, first := range r.Findings {
		if slices.ContainsFunc(s.Cases, func(c junitCase) bool { return c.Name == first.Code }) {
			continue
		}
		c := junitCase{Name: first.Code, Class: r.Path}
		lines := r.linesOf(first.Code)
		isStrictWarning := first.Severity == imf.SeverityWarning && r.strict
		if first.Severity == imf.SeverityError || isStrictWarning {
			c.Failure = &junitFailure{Message: text.Printable(first.Message), Type: string(first.Severity), Text: lines}
			s.Failures++
		} else {
			c.Output = lines
		}
		s.Cases = append(s.Cases, c)
	}
	if len(s.Cases) == 0 {
		s.Cases = []junitCase{{Name: "no-findings", Class: r.Path}}
	}
	s.Tests = len(s.Cases)
	return s
}

func (r *Report) linesOf(code string) string {
	var lines []string
	for _, f := range r.Findings {
		if f.Code == code {
			lines = append(lines, text.Printable(f.String()))
		}
	}
	for _, u := range r.Unlisted {
		if u.Code == code {
			lines = append(lines, u.line())
		}
	}
	return strings.Join(lines, "\n")
}
