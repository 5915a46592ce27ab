package tlc

import "testing"

func TestWhiteSpaceIsAValueOnlyWhereItStandsAlone(t *testing.T) {
	for text, want := range map[string]string{"": "", " ": " ", "\r\n": "\n", " <!-- c --> ": "  ", " a ": " a "} {
		name := el("TLCSourceName", "\n ", el("TLCName", text))
		item := readXML(trackXML(1, segmentXML(0, 1, name)))[0].Segments[0].Label.Items[0].(*SourceName)
		if item.Name != want || item.Extra != nil {
			t.Errorf("%q is read as %q with the extras %v, want %q", text, item.Name, item.Extra, want)
		}
	}
}
