package cpl

import (
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

const foreignChild = `<x:Note xmlns:x="urn:x" by='me'>kept &#38; <x:b>mixed</x:b></x:Note>`

func TestRelateAndUnrelate(t *testing.T) {
	p := read(t, programme())
	id := add(t, p, whole("a", pal), AddOptions{}).ID
	text := sub(t, string(p.Bytes()), `</te:TrackRelationship>`, "$0\n      "+foreignChild)
	p = read(t, text)
	want := func(rs ...Relationship) {
		t.Helper()
		got := p.track(id).Relationships
		if !slices.Equal(got, rs) || !strings.Contains(string(p.Bytes()), foreignChild) {
			t.Errorf("got %v, want %v, in\n%s", got, rs, p.Bytes())
		}
		clean(t, p)
	}

	refused(t, p.Unrelate(id, pictureID, imf.Env{}), "must stay related")
	refused(t, p.Unrelate(id, soundID, imf.Env{}), "is not related")
	refused(t, p.Relate(id, Relationship{Track: id}, imf.Env{}), "itself")
	refused(t, p.Relate(id, Relationship{Track: cpltest.ID("nothing")}, imf.Env{}), "has no track")
	refused(t, p.Relate(id, Relationship{soundID, "describes"}, imf.Env{}), "not a URI")
	refused(t, p.Relate(soundID, Relationship{Track: pictureID}, imf.Env{}), "not a Timed Events track")
	_, err := p.Add(whole("b", pal), AddOptions{Relationships: []Relationship{{Track: soundID}, {Track: soundID}}},
		imf.Env{})
	refused(t, err, "named twice")

	testkit.NoError(t, p.Relate(id, Relationship{Track: soundID}, imf.Env{}))
	want(Relationship{pictureID, Describes}, Relationship{soundID, Describes})
	testkit.NoError(t, p.Relate(id, Relationship{soundID, "http://example.com/?a&b"}, imf.Env{}))
	want(Relationship{pictureID, Describes}, Relationship{soundID, "http://example.com/?a&b"})
	q := p.Clone()
	testkit.NoError(t, p.Unrelate(id, pictureID, imf.Env{}))
	want(Relationship{soundID, "http://example.com/?a&b"})
	testkit.NoError(t, q.Unrelate(id, soundID, imf.Env{}))
	if string(q.Bytes()) != text {
		t.Error("Unrelate does not undo Relate")
	}
}

func TestRelateTakesTheSetsOfOthers(t *testing.T) {
	p := read(t, programme())
	id := add(t, p, whole("a", pal), AddOptions{}).ID
	ours := string(p.Bytes())
	for name, text := range map[string]string{
		"no set":           sub(t, ours, `<ExtensionProperties>.*</ExtensionProperties>`, ""),
		"no kind":          sub(t, ours, `<te:RelationshipKind>.*</te:RelationshipKind>`, ""),
		"a repeat":         sub(t, ours, `<te:TrackRelationship>.*</te:TrackRelationship>`, "$0$0"),
		"no prefix":        strings.NewReplacer("xmlns:te=", "xmlns=", "<te:", "<", "</te:", "</").Replace(ours),
		"a later revision": strings.ReplaceAll(ours, "2067-206/2023/cpl", "2067-206/2030/cpl"),
	} {
		p := read(t, text)
		testkit.NoError(t, p.Relate(id, Relationship{pictureID, "urn:x:marks"}, imf.Env{}))
		testkit.NoError(t, p.Relate(id, Relationship{soundID, "urn:x:marks"}, imf.Env{}))
		found := slices.DeleteFunc(check(t, p.Bytes()).Codes(),
			func(code string) bool { return code == "cpl-events-namespace" })
		got := p.track(id).Relationships
		if !slices.Equal(got, []Relationship{{pictureID, "urn:x:marks"}, {soundID, "urn:x:marks"}}) || len(found) > 0 {
			t.Errorf("%s: got %v with %v", name, got, found)
		}
	}
	twice := read(t, sub(t, ours, `<te:TimedEventsV.*Set>`, "$0$0"))
	refused(t, twice.Relate(id, Relationship{Track: soundID}, imf.Env{}), "2 ParameterSets")
}
