package xmldoc

import (
	"fmt"
	"strings"
	"testing"

	"github.com/beevik/etree"
)

func TestMatch(t *testing.T) {
	for children, want := range map[string]string{
		"a c c x:d": "",
		"a b c":     "",
		"a a c":     "2 r has a second a;",
		"c a":       "2 a must come before c;",
		"a e":       `1 e of namespace "" does not belong in r;0 r has no c;`,
	} {
		root, got := etree.NewElement("r"), ""
		for name := range strings.FieldsSeq(children) {
			root.CreateElement(name)
		}
		s := Schema{
			Owns:   func(el *etree.Element) bool { return el.Space == "" },
			Report: func(f Fault, _ *etree.Element, message string) { got += fmt.Sprintf("%d %s;", f, message) },
		}
		c := s.Match(root, Form{"a", "b?", "c+", Foreign + "*"})
		if got != want || len(c.All("c")) != strings.Count(children, "c") ||
			len(c.All(Foreign)) != strings.Count(children, ":") || c.Before("b").Tag != "a" {
			t.Errorf("%s: got %q and %v, want %q", children, got, c.slots, want)
		}
	}
}

func TestIsDateTime(t *testing.T) {
	for s, want := range map[string]bool{
		"2026-01-31T09:00:00Z": true, "2026-01-31T09:00:00.5-08:00": true, "2026-01-31T09:00:00": true,
		"2026-01-31T24:00:00Z": true,
		"2026-01-31":           false, "2026-02-30T09:00:00Z": false, "2026-01-31 09:00:00": false,
	} {
		if IsDateTime(s) != want {
			t.Errorf("%s: want %t", s, want)
		}
	}
}
