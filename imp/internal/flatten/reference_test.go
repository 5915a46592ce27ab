package flatten

import (
	"testing"

	"github.com/imf-tev/imf-tev/simplescheme"
)

func TestRewrite(t *testing.T) {
	names := References{"a": "a~2", "b": "b", "x,y": "xy"}
	for value, want := range map[string]string{
		"a": "a~2", "b, a": "b, a~2", "x,y": "xy", "a,c": "a,c", "an a": "an a",
	} {
		inner := simplescheme.Fields{
			{Kind: simplescheme.Text, Value: value, Attrs: []simplescheme.Attr{{Value: value}}},
		}
		fields := simplescheme.Fields{{Kind: simplescheme.Group, Fields: inner}}
		got := names.Rewrite(fields)[0].Fields[0]
		if got.Value != want || got.Attrs[0].Value != want || names.In(fields) != (want != value) {
			t.Errorf("%q gives %+v, want %q", value, got, want)
		}
		if inner[0].Value != value || inner[0].Attrs[0].Value != value {
			t.Errorf("%q was changed in place", value)
		}
	}
}
