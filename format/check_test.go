package format

import (
	"testing"

	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

func TestEveryMarkerFormatIsInTheTable(t *testing.T) {
	for _, d := range markers.Formats() {
		f, err := Lookup(string(d.Format))
		if err != nil || !f.IsList() || f.CanWrite() != d.CanWrite || f.CanRead() != d.CanRead || f.Form() != "" ||
			f.HasProfiles() {
			t.Errorf("%s: got %+v, %v", d.Format, f, err)
		}
		for _, ext := range d.Extensions {
			if found, _ := ForFile("list" + ext); found.Name != f.Name {
				t.Errorf("%s asks for %q, not %s", ext, found.Name, f.Name)
			}
		}
	}
}
