package imf

import (
	"fmt"
	"strings"
)

// A Severity says how much a [Finding] matters.
type Severity string

// The severities, worst first.
const (
	SeverityError   Severity = "error"   // a confirmed "shall" is broken
	SeverityWarning Severity = "warning" // a "should", an unconfirmed rule, or something was changed or dropped
	SeverityInfo    Severity = "info"    // nothing is wrong
)

// A Place is a position in an input: a line and column (from 1, in
// characters) in text, or a byte offset in binary data. Zero means not known.
type Place struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	Offset int64  `json:"offset,omitempty"`
}

// String gives "file:line:column" or "file: byte N", without the parts that are
// not known.
func (p Place) String() string {
	var s string
	switch {
	case p.Line > 0 && p.Column > 0:
		s = fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
	case p.Line > 0:
		s = fmt.Sprintf("%s:%d", p.File, p.Line)
	case p.Offset > 0:
		s = fmt.Sprintf("%s: byte %d", p.File, p.Offset)
	default:
		return p.File
	}
	if p.File == "" {
		return strings.TrimLeft(s, ": ")
	}
	return s
}

// A Finding is a fault or an oddity in an input, or a note on work done. Its
// Code never changes between releases; its Message may.
type Finding struct {
	Code     string   `json:"code"`
	Severity Severity `json:"severity"`
	Place    Place    `json:"place"`
	Message  string   `json:"message"`
	Clause   string   `json:"clause,omitempty"` // such as "ST 2067-206 9.2.3"
	Advice   string   `json:"advice,omitempty"` // what to do
}

// String gives the finding as one line. It may hold any text of the input.
func (f Finding) String() string {
	s := fmt.Sprintf("%s: %s", f.Severity, f.Message)
	if p := f.Place.String(); p != "" {
		s = p + ": " + s
	}
	if f.Advice != "" {
		s += "; " + f.Advice
	}
	if f.Clause != "" {
		return fmt.Sprintf("%s [%s, %s]", s, f.Code, f.Clause)
	}
	return fmt.Sprintf("%s [%s]", s, f.Code)
}
