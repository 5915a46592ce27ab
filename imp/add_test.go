package imp

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
)

// storedDocument returns the events in the one track file of dir.
func storedDocument(t *testing.T, dir string) (*trackfile.Reader, []simplescheme.Event) {
	r := testkit.Must(trackfile.NewReader(testkit.Source(t, oneFile(t, dir, "*.mxf")), imf.Env{}))
	return r, testkit.Must(testkit.Must(simplescheme.Read(r.Document(), imf.Env{})).Collect())
}

func TestAddWritesASupplementalPackage(t *testing.T) {
	source := copySample(t)
	before := snapshot(t, source)
	r, found := mustAdd(t, source, sampleInput(t, "chapters.xml"), AddOptions{}, newDir(t))
	requireSame(t, source, before)
	paths := requireValid(t, r.Dir)
	if len(paths) != 3 || len(snapshot(t, r.Dir)) != 4 || paths[r.CPL.String()] != r.CPLPath {
		t.Errorf("the package has %v; the result is %+v", paths, r)
	}
	oldMap := readPlain(t, filepath.Join(source, assetMapName))
	newMap := readPlain(t, filepath.Join(r.Dir, assetMapName))
	if paths[sampleCPL] != "" || paths[samplePKL] != "" || newMap.ID == oldMap.ID {
		t.Error("a changed file kept its Id")
	}
	if !slices.Equal(found.Codes(), []string{rule.PackageSupplemental.Code}) {
		t.Errorf("reported %v", *found)
	}
	track := eventsTracks(t, r.Dir)[0]
	want := TrackResult{track.ID, "chapters", cpl.Media, "the events' rate 25/1 is the composition's"}
	if r.Tracks[0] != want || track.Relationships[0].Track.String() != sampleImage {
		t.Errorf("got %+v and %+v", r.Tracks, track.Relationships)
	}
	mxf := readText(oneFile(t, r.Dir, "*.mxf"))
	if !strings.Contains(mxf, readText(testkit.Repo("samples", "chapters.xml"))) ||
		encodeHash(track.Resources[0].Hash) != sha1Of(mxf) {
		t.Error("the track file does not hold the document unchanged, or the CPL has another hash")
	}
}

func TestAddTakesRateAndStartFromTheCPL(t *testing.T) {
	list := imf.NewSource("list.csv", []byte("Name,Start,End\nDusk,10:00:10:00,10:01:00:00\n"))
	r, _ := mustAdd(t, samplePackage, list, AddOptions{}, newDir(t))
	file, events := storedDocument(t, r.Dir)
	e := events[0]
	if e.Start != simplescheme.At(250) || e.End != simplescheme.At(1500) || file.Descriptor.EditRate != rate25 {
		t.Errorf("got %+v at %s", e, file.Descriptor.EditRate)
	}
	requireValid(t, r.Dir)
}

func TestAddMendsANearMiss(t *testing.T) {
	const nearMiss = `{"id":"urn:x:1","editRate":"25/1","events":[{"id":"a","startCount":7}]}`
	near := imf.NewSource("near.json", []byte(nearMiss))
	r, found := mustAdd(t, samplePackage, near, AddOptions{}, newDir(t))
	if _, events := storedDocument(t, r.Dir); events[0].Start != simplescheme.At(7) || len(found.Codes()) < 2 {
		t.Errorf("got %v, with the notes %v", events, *found)
	}
	requireValid(t, r.Dir)
}

func TestAddSaysWhichSequenceAndWhy(t *testing.T) {
	for _, c := range []struct {
		rate, ask string
		want      cpl.Sequence
		why       string
	}{
		{"50 1", "", cpl.Media, "50/1 is a multiple of the composition's 25/1"},
		{"24 1", "", cpl.Generic, "24/1 is not a multiple of the picture's 25/1"},
		{"1 3600", "", cpl.Generic, "1/3600"}, // 24 hours of it are fewer units than the picture has
		{"25 1", "Generic", cpl.Generic, "asked for"},
		{"25 1", "{urn:example:cpl}NotesSequence", cpl.Custom, "asked for"},
	} {
		r, _ := mustAdd(t, samplePackage, eventsAt(c.rate, "0.."), AddOptions{Sequence: c.ask}, newDir(t))
		if got := r.Tracks[0]; got.Sequence != c.want || !strings.Contains(got.Reason, c.why) {
			t.Errorf("%v: got %+v", c, got)
		}
		requireValid(t, r.Dir)
	}
}

func TestAddWarnsOfEventsOutside(t *testing.T) { // the composition has 4500 frames at 25
	for _, c := range []struct {
		rate, entry       string
		spans             []string
		outside, overhang string
	}{
		{"25 1", "", []string{"0..4500", "0..0", "4499..4499", "..", "..10", "10.."}, "", ""},
		{"25 1", "", []string{"1..2", "4500..4500", "4500..", "-5..0", "..0"},
			`4 of 5 events wholly outside, starting with "e1"`, ""},
		{"25 1", "", []string{"-1..1", "4000..4501", "9..99999999999999999"}, "", "3 of 3"},
		{"25 1", "00:00:10:00", []string{"0..250", "249..251", "4700..4750"}, "1 of 3", "1 of 3"},
		// plays 0.96 to 4320.96
		{"24 1", "1", []string{"0..0", "0..1", "4320..4320", "4321..4321"}, "2 of 4", "1 of 4"},
	} {
		_, found := mustAdd(t, samplePackage, eventsAt(c.rate, c.spans...),
			AddOptions{EntryPoint: c.entry}, Output{DryRun: true})
		for r, want := range map[*rule.Rule]string{rule.EventsOutside: c.outside, rule.EventsOverhang: c.overhang} {
			if want != "" {
				finding(t, found, r, want)
			} else if found.Has(r) {
				t.Errorf("%v: reported %v", c, *found)
			}
		}
	}
}

func TestEntryPoint(t *testing.T) {
	for entry, want := range map[string]int64{"01:00:00:00": 90000, "250": 250, "12.4s": 310, "100000s": 2500000} {
		r, _ := mustAdd(t, samplePackage, eventsAt("25 1", ".."), AddOptions{EntryPoint: entry}, newDir(t))
		if got := eventsTracks(t, r.Dir)[0].Resources; got[0].EntryPoint != want || got[1].EntryPoint != want+1500 {
			t.Errorf("%s: got %d and %d", entry, got[0].EntryPoint, got[1].EntryPoint)
		}
		requireValid(t, r.Dir)
	}
}

func TestListWithAnEntryPoint(t *testing.T) { // an hour off the composition, on purpose
	list := imf.NewSource("list.csv", []byte("Name,Start\nDusk,11:00:10:00\n"))
	err := tryAdd(t, copySample(t), list, AddOptions{}, newDir(t))
	refused(t, err, "option Start")
	r, found := mustAdd(t, copySample(t), list, AddOptions{EntryPoint: "01:00:00:00"}, newDir(t))
	_, events := storedDocument(t, r.Dir)
	if events[0].Start != simplescheme.At(90250) || found.Has(rule.EventsOutside) {
		t.Errorf("got %v and %v", events, *found)
	}
}

func TestAddOtherTextNeedsItsOwnElement(t *testing.T) {
	notes := imf.NewSource("notes.yaml", []byte("notes:\n  - at: 3\n"))
	opt := AddOptions{}
	opt.Wrap.Schemes = []string{"urn:example:notes"}
	err := tryAdd(t, copySample(t), notes, opt, newDir(t))
	refused(t, err, "option Sequence")
	opt.Sequence = "{urn:example:cpl}NotesSequence"
	r, _ := mustAdd(t, copySample(t), notes, opt, newDir(t))
	if track := eventsTracks(t, r.Dir)[0]; track.Element.Name != "NotesSequence" || track.EditRate != rate25 {
		t.Errorf("got %+v", track)
	}
	requireValid(t, r.Dir)
}

func wrapped(t testing.TB, doc imf.Source, id imf.ID, d trackfile.Descriptor) imf.Source {
	var b bytes.Buffer
	testkit.Must(trackfile.Wrap(t.Context(), &b, trackfile.Content{Document: doc, Descriptor: d},
		trackfile.WrapOptions{ID: id}, imf.Env{}))
	return imf.NewSource("finished.mxf", b.Bytes())
}

func TestAddCopiesAFinishedTrackFile(t *testing.T) {
	id := testkit.Must(imf.ParseID(otherID))
	file := wrapped(t, eventsAt("25 1", "1..2", "9000..9001"), id, trackfile.Descriptor{})
	dir := copySample(t)
	for range 2 { // the second track shares the file
		_, found := mustAdd(t, dir, file, AddOptions{}, inPlace)
		finding(t, found, rule.EventsOutside, "1 of 2")
	}
	want := make([]byte, file.Size)
	testkit.Must(file.Data.ReadAt(want, 0))
	name := oneFile(t, dir, "*.mxf")
	if readText(name) != string(want) || requireValid(t, dir)[otherID] != filepath.Base(name) {
		t.Error("the file was changed, or is not listed under its own Id")
	}

	before, p := snapshot(t, dir), mustOpen(t, dir, Options{})
	for says, c := range map[string]Clip{
		"different asset":  {Source: wrapped(t, eventsAt("25 1", "3..4"), id, trackfile.Descriptor{})},
		"copied unchanged": {Source: file, Wrap: format.WrapOptions{To: "json"}},
		"option Duration": {Source: wrapped(t, eventsAt("25 1", "3..4"), imf.ID{},
			trackfile.Descriptor{Duration: 100})},
		"does not conform": {Source: imf.NewSource("bad.mxf",
			bytes.Replace(want, []byte("</events>"), []byte("</evints>"), 1))},
	} {
		_, err := p.Add(t.Context(), c.Source, AddOptions{Wrap: c.Wrap}, inPlace, imf.Env{})
		refused(t, err, says)
		requireSame(t, dir, before)
	}
}

func TestTrackOfSeveralFiles(t *testing.T) {
	opt := AddOptions{
		Duration: "40s", Then: []Clip{{Source: eventsAt("25 1", "60..70", "3549..3550"), EntryPoint: "50"}},
	}
	r, found := mustAdd(t, copySample(t), eventsAt("25 1", "1..2"), opt, newDir(t))
	var got [][2]int64
	resources := eventsTracks(t, r.Dir)[0].Resources
	for _, res := range resources {
		got = append(got, [2]int64{res.EntryPoint, res.SourceDuration})
	}
	want := [][2]int64{{0, 1000}, {50, 500}, {550, 1750}, {2300, 1250}}
	if !slices.Equal(got, want) || resources[0].TrackFileID == resources[1].TrackFileID ||
		found.Has(rule.EventsOutside) {
		t.Errorf("got %v, want %v; reported %v", got, want, *found)
	}
	requireValid(t, r.Dir) // the files' InstanceIDs differ, and may

	for says, second := range map[string]Clip{
		"B.2":   {Source: eventsAt("50 1")},
		"9.2.2": {Source: eventsAt("25 1"), Wrap: format.WrapOptions{To: "json"}},
	} {
		err := tryAdd(t, copySample(t), eventsAt("25 1"), AddOptions{Duration: "40s", Then: []Clip{second}}, newDir(t))
		refused(t, err, says)
	}
}

func TestEditOfASupplementalPackageTakesItsEventsAlong(t *testing.T) {
	first := withChapters(t)
	r, found := mustAdd(t, first, sampleInput(t, "ad-breaks.json"), AddOptions{}, newDir(t))
	finding(t, found, rule.PackageCarried, "copied 1 Timed")
	old := oneFile(t, first, "*.mxf")
	if len(requireValid(t, r.Dir)) != 4 || readText(filepath.Join(r.Dir, filepath.Base(old))) != readText(old) {
		t.Error("the first track file did not come along")
	}

	r, _ = mustAdd(t, first, eventsAt("25 1"), AddOptions{Replace: "events"}, newDir(t))
	if len(requireValid(t, r.Dir)) != 3 || r.Tracks[0].ID != eventsTracks(t, first)[0].ID {
		t.Error("a replaced file came along, or the TrackId changed")
	}

	writeText(t, old, strings.Replace(readText(old), "Dusk", "Dawn", 1))
	err := tryAdd(t, first, eventsAt("25 1"), AddOptions{}, newDir(t))
	refused(t, err, old, "hash")
}

func TestRelateUnrelateRemove(t *testing.T) {
	dir := withChapters(t)
	p, ctx := mustOpen(t, dir, Options{}), t.Context()
	related := func() (kinds []string) {
		requireValid(t, dir)
		for _, r := range eventsTracks(t, dir)[0].Relationships {
			kinds = append(kinds, r.Kind)
		}
		return kinds
	}
	testkit.Must(p.Relate(ctx, "events", Relation{"audio", "urn:example:hears"}, inPlace, imf.Env{}))
	if got := related(); !slices.Equal(got, []string{cpl.Describes, "urn:example:hears"}) {
		t.Errorf("after relate: %v", got)
	}
	testkit.Must(p.Unrelate(ctx, "events", "image", inPlace, imf.Env{}))
	if got := related(); !slices.Equal(got, []string{"urn:example:hears"}) {
		t.Errorf("after unrelate: %v", got)
	}
	_, err := p.Unrelate(ctx, "events", "audio", inPlace, imf.Env{})
	refused(t, err, "Media")
	_, err = p.Remove(ctx, "image", inPlace, imf.Env{})
	refused(t, err, "not a Timed Events track")

	env, found := newEnv()
	r := testkit.Must(p.Remove(ctx, "events", inPlace, env))
	kept := oneFile(t, dir, "*.mxf")
	finding(t, found, rule.PackageUnlisted, kept)
	if len(requireValid(t, dir)) != 2 || len(eventsTracks(t, dir)) != 0 ||
		!slices.Equal(r.Unlisted, []string{filepath.Base(kept)}) {
		t.Errorf("after remove: %+v", r)
	}
}

func TestFailureLeavesNoOutput(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	good := eventsAt("25 1", "1..2")
	for says, c := range map[string]struct {
		ctx   context.Context
		input imf.Source
		opt   AddOptions
	}{
		"canceled":            {cancelled, good, AddOptions{}},
		"events.xml":          {t.Context(), eventsAt("25 1", "5..2"), AddOptions{}},
		"names no track":      {t.Context(), good, AddOptions{Relate: []Relation{{Track: "ffff"}}}},
		"no kind of Sequence": {t.Context(), good, AddOptions{Sequence: "medium"}},
		"negative":            {t.Context(), good, AddOptions{EntryPoint: "-1"}},
		"not a time":          {t.Context(), good, AddOptions{EntryPoint: "soon"}},
		// fails after the track file is written
		"24/1": {t.Context(), eventsAt("24 1"), AddOptions{Sequence: "media"}},
	} {
		parent := t.TempDir()
		p := mustOpen(t, samplePackage, Options{})
		_, err := p.Add(c.ctx, c.input, c.opt, Output{Dir: filepath.Join(parent, "a", "b")}, imf.Env{})
		refused(t, err, says)
		requireSame(t, parent, nil)
	}
}

func TestOutputNeverLandsOnTheSource(t *testing.T) {
	dir, with := copySample(t), withChapters(t)
	addAsset(t, dir, listed{id: otherID, path: "docs/a.txt", mimeType: "text/plain"}, "a")
	link := filepath.Join(t.TempDir(), "link")
	symlink(t, dir, link)
	before := snapshot(t, dir)
	for _, source := range []string{dir, filepath.Join(dir, "CPL.xml")} {
		p := mustOpen(t, source, Options{With: []string{with}})
		for _, out := range []string{dir, dir + "/.", dir + "/new/..", link, with, filepath.Join(dir, "docs")} {
			_, err := p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, Output{Dir: out, Force: true}, imf.Env{})
			refused(t, err, "holds the source")
		}
	}
	requireSame(t, dir, before)
}

func TestOutputChoice(t *testing.T) {
	p, taken := mustOpen(t, copySample(t), Options{}), withChapters(t)
	add := func(out Output) error {
		_, err := p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, out, imf.Env{})
		return err
	}
	refused(t, add(Output{}), "option InPlace")
	refused(t, add(Output{Dir: taken, InPlace: true}), "not both")
	refused(t, add(Output{Dir: taken}), "option Force")
	refused(t, add(Output{Dir: taken, DryRun: true}), "option Force")
	testkit.NoError(t, add(Output{Dir: taken, Force: true}))
	requireValid(t, taken)
}

func TestDryRun(t *testing.T) {
	dir := copySample(t)
	before := snapshot(t, filepath.Dir(dir))
	for _, out := range []Output{{Dir: dir + "-new"}, inPlace} {
		run := func(dry bool) *Result {
			env, _ := testkit.Env("the same ids")
			out.DryRun = dry
			return testkit.Must(mustOpen(t, dir, Options{}).Add(t.Context(), eventsAt("25 1"), AddOptions{}, out, env))
		}
		plan := run(true)
		requireSame(t, filepath.Dir(dir), before)
		requireSays(t, plan.Diff, "--- a/CPL.xml\n+++ b/"+plan.CPLPath, "\n-  <Id>"+sampleCPL,
			"SimpleSchemeMediaTimedEventsSequence")
		done := run(false)
		isSame := func(a, b Asset) bool { return a.Path == b.Path && bytes.Equal(a.Hash, b.Hash) }
		if !slices.EqualFunc(plan.Written, done.Written, isSame) ||
			plan.Backup != done.Backup || !slices.Equal(plan.Superseded, done.Superseded) || done.Diff != "" {
			t.Errorf("planned %+v, did %+v", plan, done)
		}
		testkit.NoError(t, os.RemoveAll(dir+"-new"))
	}
}

func TestPackingListEdition(t *testing.T) {
	old := copySample(t)
	rewrite(t, old, "PKL.xml", pkl2016+`(.*)<HashAlgorithm[^>]*>`, pkl2007+"$1")
	lone2013 := filepath.Join(t.TempDir(), "CPL.xml")
	writeText(t, lone2013, strings.Replace(readText(filepath.Join(old, "CPL.xml")), "2067-3/2016", "2067-3/2013", 1))
	for source, want := range map[string]string{samplePackage: pkl2016, old: pkl2007, lone2013: pkl2007} {
		r, _ := mustAdd(t, source, eventsAt("25 1"), AddOptions{}, newDir(t))
		name := oneFile(t, r.Dir, "PKL_*")
		got := readPlain(t, name).XMLName.Space
		if got != want || strings.Contains(readText(name), "HashAlgorithm") != (want == pkl2016) ||
			!strings.Contains(readText(name), "<Issuer>imf-tev samples<") {
			t.Errorf("%s: got %s", source, readText(name))
		}
	}
}

// openLog records which files are opened.
type openLog struct {
	fstest.MapFS
	opened []string
}

func (l *openLog) Open(name string) (fs.File, error) {
	l.opened = append(l.opened, name)
	return l.MapFS.Open(name)
}

func TestAddReadsNoEssence(t *testing.T) {
	dir := copySample(t)
	addAsset(t, dir, listed{id: otherID, path: "picture", mimeType: typeMXF}, "essence")
	log := &openLog{MapFS: fstest.MapFS{}}
	for name, s := range snapshot(t, dir) {
		log.MapFS[name] = &fstest.MapFile{Data: []byte(s)}
	}
	p := testkit.Must(OpenFS(log, ".", Options{}, imf.Env{}))
	requireValid(t, testkit.Must(p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, newDir(t), imf.Env{})).Dir)
	if slices.Contains(log.opened, "picture") || !slices.Contains(log.opened, "CPL.xml") {
		t.Errorf("opened %v", log.opened)
	}
	_, err := p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, imf.Env{})
	refused(t, err, "from disk")
}

func TestAlteredCPLIsNoted(t *testing.T) {
	dir := copySample(t)
	rewrite(t, dir, "CPL.xml", "Lighthouse", "Darkhouse")
	_, found := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, newDir(t))
	finding(t, found, rule.PackageCPLAltered, "CPL.xml")
}

func TestIDsThatRepeatAreRefused(t *testing.T) {
	p := mustOpen(t, copySample(t), Options{})
	env, _ := testkit.Env("one seed")
	testkit.Must(p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, env))
	env, _ = testkit.Env("one seed")
	_, err := p.Add(t.Context(), eventsAt("25 1", "1..2"), AddOptions{}, inPlace, env)
	refused(t, err, "already in use")
}

func TestAddDocument(t *testing.T) {
	open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("abc")), nil }
	still := imf.Resource{ID: "still", MIMEType: "text/plain", Size: 3, Open: open}
	doc := &simplescheme.Document{
		EditRate: rate25, Resources: []imf.Resource{still},
		Events: simplescheme.EventsOf(simplescheme.Event{ID: "a", Start: simplescheme.At(3), End: simplescheme.At(7)}),
	}
	p := mustOpen(t, copySample(t), Options{})
	for to, mimeType := range map[string]string{"": "text/xml", "json": "application/json"} {
		r := testkit.Must(p.AddDocument(t.Context(), doc,
			AddOptions{Wrap: format.WrapOptions{To: to}}, newDir(t), imf.Env{}))
		requireValid(t, r.Dir)
		got, events := played(t, r.Dir, Options{})
		stored := eventsTracks(t, r.Dir)[0].Resources[0].Descriptor.MIMEType
		if timesOf(events) != "a 3..7" || len(got.Resources) != 1 || got.Resources[0].ID != "still" ||
			stored != mimeType || doc.ID != "" {
			t.Errorf("got %s with %v as %s", timesOf(events), got.Resources, stored)
		}
	}
	doc.Events = simplescheme.EventsOf(simplescheme.Event{ID: "a,b"})
	_, err := p.AddDocument(t.Context(), doc, AddOptions{}, newDir(t), imf.Env{})
	refused(t, err, "comma")
}

func TestDurationMustOutlastTheComposition(t *testing.T) { // which has 4500 frames
	opt := AddOptions{Wrap: format.WrapOptions{Descriptor: trackfile.Descriptor{Duration: 4500}}}
	err := tryAdd(t, copySample(t), eventsAt("25 1"), opt, newDir(t))
	refused(t, err, "9000 edit units", "beyond the composition")
}
