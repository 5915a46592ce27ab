package imf

import "testing"

func TestFindingString(t *testing.T) {
	inText := Place{File: "a.xml", Line: 3, Column: 7}
	inBinary := Place{File: "a.mxf", Offset: 124}
	for want, f := range map[string]Finding{
		"a.xml:3:7: error: bad; mend it [c, A.5]": {"c", SeverityError, inText, "bad", "A.5", "mend it"},
		"a.mxf: byte 124: warning: odd [c]":       {"c", SeverityWarning, inBinary, "odd", "", ""},
		"info: fine [c]":                          {"c", SeverityInfo, Place{}, "fine", "", ""},
	} {
		if got := f.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
