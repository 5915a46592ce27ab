package format

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestJSONWithATLCTrackIsTLCUnlessItHasEvents(t *testing.T) {
	for text, want := range map[string]string{
		`{"TLCTrack": {}}`: "tlc-json",
		`{"TLCTrack": {}, "editRate": "25 1", "events": []}`: "json",
	} {
		f := testkit.Must(Detect(imf.NewSource("in", []byte(text))))
		if f.Name != want {
			t.Errorf("%s is taken for %s, want %s", text, f.Name, want)
		}
	}
}
