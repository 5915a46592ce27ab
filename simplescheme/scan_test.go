package simplescheme

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func sourceOfEvents(events string) imf.Source {
	return imf.NewSource("events.xml", []byte(`<document xmlns="`+Namespace+`" xmlns:q="urn:q">`+
		`<id>urn:d</id><editRate>25 1</editRate><objects><object><id>o</id><q:k>kept</q:k></object></objects>`+
		`<events>`+events+`</events><q:last>end</q:last></document>`))
}

func TestScan(t *testing.T) {
	src := sourceOfEvents(`<event><id>a</id><startCount>1</startCount><q:x>1</q:x><q:y>2</q:y></event>` +
		`<event><id>b</id></event><event><id>c</id><q:x>3</q:x></event>`)
	var got []string
	doc, err := Scan(src, func(e Event) {
		got = append(got, fmt.Sprintf("%s@%s %d x=%s", e.ID, e.Start, len(e.Fields), e.Fields.Get("x").Value))
	}, imf.Env{})
	testkit.NoError(t, err)
	if want := "a@1 2 x=1, b@ 0 x=, c@ 1 x=3"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
	if doc.Objects[0].Fields.Get("k").Value != "kept" || doc.Fields.Get("last").Value != "end" {
		t.Errorf("got %+v", doc)
	}
}

func TestOnePassFindsTheSameFaults(t *testing.T) {
	for _, events := range []string{
		`<event><id>a</id></event><event><id>a</id></event>`,
		`<event><id>a,b</id></event><event><id>c</id><endCount>9</endCount></event><event><id>c</id></event>`,
		`<event><id>a</id><q:x>`,
	} {
		src, ignore := sourceOfEvents(events), func(Event) {}
		_, readErr := Read(src, imf.Env{})
		_, scanErr := Scan(src, ignore, imf.Env{})
		if readErr == nil || scanErr == nil || readErr.Error() != scanErr.Error() {
			t.Errorf("%s: Read gave %v and Scan %v", events, readErr, scanErr)
		}
		var got, want []imf.Finding
		wantSummary, _ := Check(t.Context(), src, imf.Env{OnFinding: func(f imf.Finding) { want = append(want, f) }})
		env := imf.Env{OnFinding: func(f imf.Finding) { got = append(got, f) }}
		summary, _ := CheckEach(t.Context(), src, ignore, env)
		if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(summary, wantSummary) {
			t.Errorf("%s: got %v and %v, want %v and %v", events, summary, got, wantSummary, want)
		}
	}
}
