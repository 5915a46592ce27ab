package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

type listed struct {
	EditRate string
	Events   []struct{ ID, Track, Summary, StartCount, EndCount string }
	Others   *listed
}

// spans gives each event of a listing as "TRACK SUMMARY START-END".
func (l listed) spans() (spans []string) {
	for _, e := range l.Events {
		spans = append(spans, fmt.Sprintf("%s %s %s-%s", e.Track, e.Summary, e.StartCount, e.EndCount))
	}
	return spans
}

func lists(t *testing.T, line string, want ...string) {
	t.Helper()
	if got := mustJSON[listed](t, line+" --json").spans(); !slices.Equal(got, want) {
		t.Errorf("imf-tev %s:\ngot  %q\nwant %q", line, got, want)
	}
}

func copyPackage(t *testing.T, dir string) {
	if err := os.CopyFS(dir, os.DirFS("samples/package")); err != nil {
		t.Fatal(err)
	}
}

func cplText(t *testing.T, dir string) string {
	t.Helper()
	names, _ := filepath.Glob(filepath.Join(dir, "CPL*.xml"))
	if len(names) != 1 {
		t.Fatalf("%s has the CPLs %v", dir, names)
	}
	data, err := os.ReadFile(names[0])
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// saveMarked saves the sample CPL with markers in its last Segment, which starts at
// frame 3250. The Resource there has the given fields after its Id.
func saveMarked(t *testing.T, name, last string) {
	resources := []string{
		"<IntrinsicDuration>1500</IntrinsicDuration>",
		"<IntrinsicDuration>1750</IntrinsicDuration>",
		last,
	}
	i := 0
	addMarkers := func(tag string) string {
		const id = "urn:uuid:aaaaaaaa-0000-4000-8000-0000000000"
		i++
		return fmt.Sprintf(`%s<MarkerSequence><Id>%s0%d</Id><TrackId>%[2]sff</TrackId><ResourceList>`+
			`<Resource xsi:type="MarkerResourceType"><Id>%[2]s1%[3]d</Id>%s</Resource></ResourceList></MarkerSequence>`,
			tag, id, i, resources[i-1])
	}
	save(t, name, regexp.MustCompile("<SequenceList>").ReplaceAllStringFunc(cplText(t, "samples/package"), addMarkers))
}

const wholeSegment = "<IntrinsicDuration>1250</IntrinsicDuration>"

func marker(label string, offset int) string {
	return fmt.Sprintf("<Marker><Label>%s</Label><Offset>%d</Offset></Marker>", label, offset)
}

func TestTracksGoByName(t *testing.T) {
	inScratch(t)
	save(t, "one.csv", "Start,Name\n10:00:01:00,A\n")
	save(t, "two.csv", "Start,Name\n10:00:00:10,B\n")
	says(t, must(t, "add samples/package one.csv -o out"), `Added track "one"`)
	must(t, "add out one.csv --in-place")
	must(t, "add out two.csv --name 'Q, C/<1>' --in-place")
	lists(t, "events out", "Q, C/<1> B 10-10", "one A 25-25", "one-2 A 25-25")
	says(t, must(t, "events out"), "TO TRACK ID EVENT", "25 one-2 marker-1 A")
	says(t, must(t, "events out --to csv"), "carrier", "A,one-2")
	says(t, must(t, "info out"), "Name one-2")
	must(t, "events out -o all.xml")
	must(t, "validate all.xml --strict")

	tells(t, "add out two.csv --name ONE --in-place", 1, `already has events named "ONE"`, "--replace")
	tells(t, "events out --track three", 1, `"one-2" (track)`)
	must(t, "add out two.csv --replace ONE --in-place")
	lists(t, "events out --track one", "one B 10-10")
	must(t, "relate out --track one --related audio --in-place")
	must(t, "remove out --track one-2 --in-place")
	must(t, "conform samples/recut --from out -o cut")
	says(t, must(t, "info cut"), "Name one ", "Name Q, C/<1>")

	// A name that is a kind of track is found if that kind has no events.
	must(t, "add out one.csv --name audio --in-place")
	lists(t, "events out --track audio", "audio A 25-25")
}

func TestTheOnlyTrackIsStillExportedAlone(t *testing.T) {
	inScratch(t)
	save(t, "one.csv", "Start,End,Name\n10:00:01:00,10:00:02:00,A\n")
	save(t, "cue.vtt", "WEBVTT\n\n00:00.010 --> 00:00.500\nC\n")
	must(t, "add samples/package one.csv -o out")
	before := must(t, "events out --to vtt")
	must(t, "mark out samples/ad-breaks.json --label FPCI --in-place")
	must(t, "sidecar out cue.vtt --rate 1000 --in-place")
	if after := must(t, "events out --to vtt"); after != before {
		t.Errorf("the export was\n%s\nand is now\n%s", before, after)
	}
	tells(t, "events out --to vtt", 0, `and not "markers", "cue"`)
	lists(t, "events out", "one A 25-50")
	others := mustJSON[listed](t, "events out --json").Others
	want := []string{"cue C 10-500", "markers FPCI 60000-60000", "markers FPCI 130000-130000"}
	if others.EditRate != "1000/1" || !slices.Equal(others.spans(), want) {
		t.Errorf("others: %+v", others)
	}
	says(t, must(t, "events out"), "cue", "one marker-1 A", "markers marker-1 FPCI Ad break 1")
}

func TestSidecarsAreReachable(t *testing.T) {
	inScratch(t)
	copyPackage(t, "p")
	copyPackage(t, "q")
	must(t, "sidecar p samples/qc.csv -o sc")
	must(t, "sidecar q samples/qc.csv --in-place")
	for _, line := range []string{"events q", "events sc --with p", "events p --with sc", "events q --track QC.xml"} {
		lists(t, line, "qc Dead pixel 529-529", "qc Hum 1200-1387", "qc Flashing 1810-2275", "qc Clipping 2100-2500",
			"qc Dropped frame 3142-3142", "qc Banding 3550-3850")
		says(t, must(t, line), "10:00:21:04 10:00:21:04 529")
	}
	says(t, must(t, "info sc --with p"), "Sidecar of events", "Name qc")
	must(t, "view sc --with p -o page.html")
	tells(t, "events sc", 1, "only sidecars of CPL", "--with")
	tells(t, "remove p --with sc --track qc --in-place", 1, "in another package")
	tells(t, "remove sc --with p --track qc --in-place", 1, "cannot be empty")
	tells(t, "add p samples/chapters.csv --in-place --with sc", 0,
		"warning: the sidecars of this map stay with the old CPL")
}

func TestRemoveASidecar(t *testing.T) {
	inScratch(t)
	copyPackage(t, "p")
	save(t, "samples/dusk.csv", "Start,Name,Image\n10:00:01:00,A,stills/dusk.png\n")
	must(t, "sidecar p samples/chapters.csv samples/dusk.csv --in-place")
	must(t, "events p --track chapters -o kept.xml")
	tells(t, "events p --track chapters --to vtt", 0, "3 ancillary resources")
	must(t, "remove p --track chapters -o out")
	lists(t, "events out", "dusk A 25-25")
	must(t, "validate out --strict")
	if files := tree(t, "out"); len(files) != 7 || cplText(t, "out") != cplText(t, "p") { // with "."
		t.Errorf("the copy has another CPL, or %d files", len(files))
	}
	says(t, must(t, "remove p --track chapters --in-place"), `Removed sidecar "chapters"`, "storm.png")
	lists(t, "events p", "dusk A 25-25")
	if images, _ := filepath.Glob("p/*.png"); len(images) != 1 {
		t.Errorf("the images left are %v", images)
	}
	must(t, "validate p --strict")
	must(t, "remove p --track dusk --in-place")
	must(t, "validate p --strict")
	if maps, _ := filepath.Glob("p/SCM*"); len(maps) > 0 || cplText(t, "p") != cplText(t, "samples/package") {
		t.Errorf("the CPL changed, or a map is left: %v", maps)
	}
}

func TestRemoveFromAPackageOfSidecars(t *testing.T) {
	inScratch(t)
	must(t, "sidecar samples/package samples/chapters.csv samples/ad-breaks.json -o sc")
	tells(t, "remove samples/package --with sc --track chapters -o out", 1, "remove it from that package, sc")
	tells(t, "remove sc --track chaps -o out", 1, `"chaps" names no sidecar`, `"chapters"`)
	must(t, "remove sc --track chapters -o out")
	must(t, "validate out --strict --with samples/package")
	lists(t, "events out --with samples/package", "ad-breaks Ad break 1 1500-1500", "ad-breaks Ad break 2 3250-3250")
	tells(t, "remove out --track ad-breaks -o empty", 1, "cannot be empty")
	must(t, "remove sc --track chapters --in-place")

	copyPackage(t, "master")
	must(t, "sidecar master samples/qc.csv --in-place")
	must(t, "sidecar master samples/pictures/ident.mxf --as-is --in-place")
	tells(t, "remove master --track qc -o copy", 1, "holds essence such as ident.mxf", "--in-place")
}

func TestALoneCPLIsValidatedWithItsSidecars(t *testing.T) {
	inScratch(t)
	copyPackage(t, "p")
	save(t, "bad.json", `{"id":"urn:x:1","editRate":"25 1","events":[{"id":"a","startCount":"9","endCount":"3"}]}`)
	must(t, "sidecar p bad.json --as-is -o sc")
	tells(t, "validate p/CPL.xml --with sc --strict", 1, "bad.json")
	must(t, "sidecar p bad.json --as-is --in-place")
	tells(t, "validate p/CPL.xml --strict", 1, "bad.json")
	if err := os.Remove("p/bad.json"); err != nil {
		t.Fatal(err)
	}
	tells(t, "validate p/CPL.xml", 1, "package-file-missing")
}

func TestAMarkerAtTheVeryEndIsNotLost(t *testing.T) {
	inScratch(t)
	saveMarked(t, "end.xml", wholeSegment+marker("LFOC", 1250))
	must(t, "events end.xml --track markers -o m.xml")
	tells(t, "add samples/package m.xml -o track", 0, "at the very end", "in pairs")
	tells(t, "sidecar samples/package m.xml -o beside", 0, "at the very end", "in pairs")
	must(t, "events end.xml --track markers --pairs -o paired.xml")
	must(t, "add samples/package paired.xml --strict -o out")
	lists(t, "events out", "paired LFOC 4499-4499")
}

func TestMessagesNameShotsAndTheFollowedFile(t *testing.T) {
	inScratch(t)
	tells(t, "add samples/package samples/cut.edl --from edl-sources -o cut", 0, "6 shots, first at frame 0")
	const follow = " --follow feature.mxf --with samples/pictures -o "
	tells(t, "add samples/recut samples/feature-qc.csv"+follow+"qc", 0, "3 markers on picture file feature.mxf")
	tells(t, "add samples/recut samples/qc.csv"+follow+"never", 1, "but picture file feature.mxf starts at 01:00:00:00")
}

func TestSidecarsAreValidated(t *testing.T) {
	inScratch(t)
	save(t, "bad.json", `{"id":"urn:x:1","editRate":"25 1","events":[{"id":"a","startCount":"9","endCount":"3"}]}`)
	must(t, "sidecar samples/package bad.json --as-is -o sc")
	tells(t, "validate sc --strict", 1, "bad.json")
	tells(t, "validate samples/package --with sc --strict", 1, "bad.json")
	must(t, "add samples/package samples/qc.csv -o out")
	must(t, "sidecar out bad.json --as-is --in-place")
	tells(t, "events out", 0, `left out sidecar "bad"`, "Dead pixel")
	must(t, "remove out --track bad --in-place")
}

func TestMark(t *testing.T) {
	inScratch(t)
	save(t, "list.csv", `Start,End,Name,Kind
10:00:00:00,10:00:10:00,Song,intro
10:00:59:00,10:01:00:00,Black,break
10:00:50:00,10:02:20:00,Storm & <ship>,chapter
10:02:10:00,,Midroll,ad-break
10:02:50:00,10:03:00:00,FFEC,
`)
	says(t, must(t, "mark samples/package list.csv --strict -o out"), "Added 9 markers")
	says(t, cplText(t, "out"),
		`<Annotation>Song</Annotation> `+
			`<Label scope="http://www.smpte-ra.org/schemas/2067-3/2020#standard-markers">LFEI</Label> <Offset>249<`,
		`<Label>LFCB</Label> <Offset>1499<`,
		`<Annotation>Storm &amp; &lt;ship&gt;</Annotation> `+
			`<Label scope="urn:imf-tev:markers:1">LF-chapter</Label> <Offset>249<`,
		`<IntrinsicDuration>1750</IntrinsicDuration> </Resource>`,
		`<Label>FPCI</Label> <Offset>0<`,
		`<Marker> <Label>LFEC</Label> <Offset>1249<`)
	ranges := []string{"markers Song 0-250", "markers Storm & <ship> 1250-3500", "markers Black 1475-1500",
		"markers Midroll 3250-3250", "markers FFEC 4250-4500"}
	lists(t, "events out --track markers --pairs", ranges...)
	must(t, "validate out --strict")

	// Either kind of export gives the same markers again.
	raw := mustJSON[listed](t, "events out --json").spans()
	for i, export := range []string{"-o a.xml", "--pairs -o b.xml", "--pairs -o c.csv", "-o d.csv"} {
		must(t, "events out "+export)
		must(t, fmt.Sprintf("mark samples/package %s --strict -o again%d", export[len(export)-5:], i))
		lists(t, fmt.Sprint("events again", i), raw...)
		lists(t, fmt.Sprint("events --pairs again", i), ranges...)
	}

	tells(t, "mark out list.csv --in-place", 0, "the markers of 5 events already")
	tells(t, "mark out samples/chapters.csv --in-place", 0, "Added 10 markers", "comments", "3 left behind")
	must(t, "mark out samples/ad-breaks.json --label break --replace --in-place")
	lists(t, "events out --pairs", "markers Ad break 1 1500-1500", "markers Ad break 2 3250-3250")
	says(t, must(t, "remove out --track markers --in-place"), "Removed the marker track")
	tells(t, "events out", 1, "no markers")
	tells(t, "mark out list.csv --label FFXX --in-place", 1, "not one of the standard labels")
}

func TestMarkAtTheEdges(t *testing.T) {
	inScratch(t)
	save(t, "edges.json", `{"id":"urn:x:1","editRate":"50 1","events":[
		{"id":"early","startCount":"-10","endCount":"10"}, {"id":"open","startCount":"8000"},
		{"id":"late","startCount":"99999999999999999999","endCount":"99999999999999999999"}]}`)
	tells(t, "mark samples/package edges.json -o out", 0, `left out: 1 of 3, the first "late"`,
		`cut there: 1 of 3, the first "early"`)
	lists(t, "events out --pairs", "markers early 0-5", "markers open 4000-4500")
	must(t, "mark samples/package edges.json --entry-point 100 -o shifted")
	lists(t, "events shifted --pairs", "markers open 3900-4500")
	tells(t, "mark samples/package edges.json --strict -o never", 1)

	save(t, "twins.csv", "Start,End,Name\n10:00:00:00,10:00:02:00,Same\n10:00:01:00,10:00:03:00,Same\n")
	tells(t, "mark samples/package twins.csv -o twins", 0, "2 ranges will be read back with other ends")
}

func TestMarkersOfOtherTools(t *testing.T) {
	inScratch(t)
	saveMarked(t, "end.xml", wholeSegment+marker("FFOC", 0)+marker("LFOC", 1250))
	lists(t, "events end.xml", "markers FFOC 3250-3250", "markers LFOC 4500-4500")
	lists(t, "events end.xml --pairs", "markers FFOC 3250-4500")
	must(t, "validate end.xml --strict")
	must(t, "events end.xml --track markers -o m.xml")
	tells(t, "mark samples/package m.xml -o moved", 0, "moved to its last frame")
	says(t, cplText(t, "moved"), "<Label>LFOC</Label> <Offset>1249<")

	for code, markers := range map[string]string{
		"cpl-marker-offset":   marker("FFOC", 9000),
		"cpl-marker-label":    marker("Chapter 1", 9),
		"cpl-marker-no-first": marker("LFEC", 9) + marker("FFEC", 10),
	} {
		saveMarked(t, "faulty.xml", wholeSegment+markers)
		tells(t, "validate faulty.xml --strict", 1, code)
	}

	// New markers join an entry point in order, and leave the older bytes alone.
	save(t, "new.csv", "Start,Name\n10:02:10:20,FPCI\n")
	const trimmed = "<IntrinsicDuration>1350</IntrinsicDuration><EntryPoint>100</EntryPoint>"
	saveMarked(t, "trimmed.xml", trimmed+marker("FFOC", 50)+marker("FFEC", 900))
	must(t, "mark trimmed.xml new.csv -o joined")
	want := trimmed + marker("FFOC", 50) + marker("FPCI", 120) + marker("FFEC", 900)
	if !strings.Contains(cplText(t, "joined"), want) {
		t.Errorf("the CPL lacks %s", want)
	}

	const playedTwice = "<IntrinsicDuration>625</IntrinsicDuration><RepeatCount>2</RepeatCount>"
	saveMarked(t, "repeated.xml", playedTwice+marker("FFSP", 5))
	tells(t, "mark repeated.xml new.csv -o unrolled", 0, "cpl-markers-rewritten")
	lists(t, "events unrolled", "markers FFSP 3255-3255", "markers FPCI 3270-3270", "markers FFSP 3880-3880")
}
