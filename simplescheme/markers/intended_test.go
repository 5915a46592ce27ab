package markers

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestIntendedColumn(t *testing.T) {
	runReads(t, CSV, []readCase{{
		name: "answers", opt: at25, notes: "intended-unclear",
		in:   "Start (frames),Name,Intended?\n1,a,Yes\n2,b,no\n3,c,\n4,d,maybe\n5,e,WAHR\n",
		want: events("1..1 a intended", "2..2 b", "3..3 c", "4..4 d +Intended?=maybe", "5..5 e intended"),
	}})
}

func TestIntendedIsKeptOrReported(t *testing.T) {
	doc := document(fps25,
		event("25", "50", Marker{Name: "A", Intended: true}),
		event("75", "100", Marker{Name: "B", Extra: []Extra{{"Intended", "yes"}}}))
	for _, format := range writable {
		out, found := write(t, doc, format, Options{})
		back, _ := read(t, inMemory(out), format, at25)
		got := describe(t, back)
		kept := strings.HasSuffix(got[0], " intended")
		reported := strings.Contains(fmt.Sprint(*found), "intended")
		if kept == reported || strings.Contains(got[1], " intended") {
			t.Errorf("%s: got %q with %v", format, got, *found)
		}
		if !kept && slices.Contains([]Format{CSV, TSV, OTIO, FFMetadata}, format) {
			t.Errorf("%s loses the field", format)
		}
	}
}

func TestExcept(t *testing.T) {
	silence := Marker{Kind: "Silence", Intended: true}
	env, found := testkit.Env("")
	meant, err := IntendedIn(document(fps25,
		event("50", "75", silence), event("25", "50", silence), event("100", "100", silence), event("250", "", silence),
		event("", "25", Marker{Name: "Black", Intended: true}),
		event("0", "500", Marker{Kind: "freeze"})), env)
	if err != nil || len(*found) > 0 {
		t.Fatal(err, *found)
	}
	for _, c := range []struct {
		start, end string // in milliseconds
		marker     Marker
		covered    bool
	}{
		{"1000", "3000", Marker{Kind: "silence"}, true},
		{"999", "3000", Marker{Kind: "silence"}, false},
		{"1000", "3001", Marker{Kind: "silence"}, false},
		{"1000", "1000", Marker{Name: "silence"}, true},
		{"3000", "3000", Marker{Kind: "silence"}, false},
		{"4000", "4000", Marker{Kind: "silence"}, true},
		{"4000", "4001", Marker{Kind: "silence"}, false},
		{"10000", "", Marker{Kind: "silence"}, true},
		{"", "", Marker{Kind: "silence"}, false},
		{"1000", "2000", Marker{Kind: "black"}, false},
		{"", "1000", Marker{Kind: "black"}, true},
		{"0", "1000", Marker{Name: "Flash"}, false},
		{"0", "1000", Marker{Kind: "freeze"}, false},
	} {
		left := describe(t, meant.Except(document(milliseconds, event(c.start, c.end, c.marker))))
		if covered := len(left) == 0; covered != c.covered {
			t.Errorf("%+v: left %q", c, left)
		}
	}
	if _, err := IntendedIn(document(fps25), env); err != nil || !found.Has(rule.IntendedNone) {
		t.Errorf("with nothing intended: %v, %v", err, *found)
	}
}
