package imp

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// addExceptions are the corpus files that take no track, with what the refusal says.
var addExceptions = map[string]string{
	"imferno-sidecar": "plays nothing", // its only Segment has an empty SequenceList
	"CPL-signed.xml":  "D-Cinema",
}

func errorCodes(found *testkit.Findings) []string {
	isNoError := func(f imf.Finding) bool { return f.Severity != imf.SeverityError }
	return slices.DeleteFunc(slices.Clone(*found), isNoError).Codes()
}

func TestAddOnTheCorpus(t *testing.T) {
	var written []string
	out := t.TempDir()
	paths := slices.Concat(testkit.Glob(t, "imp/*"), testkit.Glob(t, "cpl/*.xml"), testkit.Glob(t, "signed-dcp/CPL*"))
	for i, path := range paths {
		for j, playlist := range mustOpen(t, path, Options{}).Playlists {
			t.Run(filepath.Base(path), func(t *testing.T) {
				p := mustOpen(t, path, Options{CPL: playlist.Path})
				r, err := p.Add(t.Context(), sampleInput(t, "chapters.xml"), AddOptions{},
					Output{Dir: filepath.Join(out, fmt.Sprint(i, "-", j))}, imf.Env{})
				if says := addExceptions[filepath.Base(path)]; says != "" {
					refused(t, err, says)
					return
				}
				testkit.NoError(t, err)
				requireWhole(t, r.Dir)
				written = append(written, writtenXML(r)...)

				_, had := checked(t, filepath.Join(p.Path, playlist.Path), CheckOptions{NoHashes: true})
				_, has := checked(t, r.Dir, CheckOptions{})
				for _, f := range *has {
					if f.Severity != imf.SeverityInfo && !slices.Contains(had.Codes(), f.Code) {
						t.Errorf("a fault that the source lacks: %s", f)
					}
				}
			})
		}
	}
	if len(written) < 3*40 {
		t.Errorf("only %d files were written", len(written))
	}
	requireSchemas(t, written...)
}

func TestInPlaceOnTheCorpus(t *testing.T) {
	// These two have a PKL that fails its schema before the edit.
	faultyPKL := []string{"gic-2398-two-cpls", "imferno-sidecar"}
	for _, path := range testkit.Glob(t, "imp/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			dir := copyDir(t, path)
			_, had := checked(t, dir, CheckOptions{})
			p := mustOpen(t, dir, Options{CPL: mustOpen(t, dir, Options{}).Playlists[0].Path})
			r := testkit.Must(p.Sidecar(t.Context(), []Attachment{{Source: eventsAt("25 1")}},
				SidecarOptions{}, inPlace, imf.Env{}))
			if addExceptions[filepath.Base(path)] == "" {
				r = testkit.Must(p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, imf.Env{}))
			}
			_, has := checked(t, dir, CheckOptions{})
			for _, code := range errorCodes(has) {
				if !slices.Contains(had.Codes(), code) {
					t.Errorf("a fault that the source lacks: %s in %v", code, *has)
				}
			}
			requireSchemas(t, slices.DeleteFunc(writtenXML(r), func(name string) bool {
				return slices.Contains(faultyPKL, filepath.Base(path)) && strings.Contains(name, "PKL_")
			})...)
		})
	}
}

func TestFFprobeFindsPictureAndSound(t *testing.T) {
	old := testkit.Corpus(t, "imp", "transkoder-2398-crlf")
	r, _ := mustAdd(t, old, sampleInput(t, "chapters.xml"), AddOptions{}, newDir(t))
	out, err := exec.Command(testkit.Tool(t, "ffprobe"), "-v", "error", "-f", "imf", "-assetmaps",
		filepath.Join(r.Dir, assetMapName)+","+filepath.Join(old, assetMapName),
		"-show_entries", "stream=codec_type", "-of", "csv=p=0", filepath.Join(r.Dir, r.CPLPath)).CombinedOutput()
	if err != nil || !slices.Equal(strings.Fields(string(out)), []string{"video", "audio"}) {
		t.Errorf("%v: %s", err, out)
	}
}

func TestAddWhereTheDescriptorListIsMissing(t *testing.T) {
	r, found := mustAdd(t, testkit.Corpus(t, "imp", "clipster-50-multisegment"),
		eventsAt("50 1"), AddOptions{}, newDir(t))
	finding(t, found, rule.CPLOlderTracks)
	finding(t, found, rule.PackageCPLAltered)
	if got := readPlain(t, oneFile(t, r.Dir, "PKL_*")).XMLName.Space; got != pkl2007 {
		t.Errorf("the PKL is in %s", got)
	}
}

func TestAddOfAnotherWritersTrackFiles(t *testing.T) {
	for _, name := range testkit.Glob(t, "track-files/imf-*/*.mxf") {
		r, _ := mustAdd(t, copySample(t), testkit.Source(t, name), AddOptions{}, newDir(t))
		requireValid(t, r.Dir)
		if readText(oneFile(t, r.Dir, "*.mxf")) != readText(name) {
			t.Errorf("%s was changed", name)
		}
	}
}

// The counts are those of the corpus's own notes, which were taken with other tools.
func TestCheckOnTheCorpus(t *testing.T) {
	type counts struct{ badHashes, missing, elsewhere, lengths int }
	for name, c := range map[string]struct {
		counts
		clean bool
	}{
		"transkoder-2398-crlf":           {counts{0, 0, 0, 1}, true},
		"amberfin-24-prefixed":           {counts{0, 0, 0, 0}, true},
		"imftool-three-cpls":             {counts{0, 0, 3, 0}, true},
		"imftool-50-supplemental-sadm":   {counts{0, 0, 1, 0}, true},
		"resolve-2398-supplemental-isxd": {counts{0, 0, 3, 1}, true},
		"clipster-5994df-markers":        {counts{2, 1, 0, 0}, false},
		"clipster-2398-2013":             {counts{0, 2, 0, 0}, false},
		"gic-2398-two-cpls":              {counts{2, 10, 0, 2}, false},
		// the two files outside its PKL are in its ASSETMAP
		"clipster-50-multisegment": {counts{1, 4, 0, 0}, false},
		"imferno-sidecar":          {counts{0, 0, 0, 0}, false},
	} {
		_, found := checked(t, testkit.Corpus(t, "imp", name), CheckOptions{})
		n, elsewhere := map[string]int{}, map[string]bool{}
		for _, f := range *found {
			n[f.Code]++
			if f.Code == rule.PackageTrackFileAbsent.Code {
				_, ids, _ := strings.Cut(f.Message, ": ")
				for id := range strings.SplitSeq(ids, ", ") {
					elsewhere[id] = true
				}
			}
		}
		got := counts{
			n[rule.PackageHash.Code], n[rule.PackageFileMissing.Code], len(elsewhere), n[rule.PackageLength.Code],
		}
		if got != c.counts || c.clean != (len(errorCodes(found)) == 0) {
			t.Errorf("%s: got %+v, want %+v; the findings are %v", name, got, c, *found)
		}
	}
}

func TestPictureFileUnderAnotherID(t *testing.T) {
	dir := copyDir(t, testkit.Corpus(t, "imp", "transkoder-2398-crlf"))
	writeText(t, filepath.Join(dir, "black-1sec.mxf"), readText(filepath.Join(dir, "stereo.mxf")))
	_, found := checked(t, dir, CheckOptions{NoHashes: true})
	finding(t, found, rule.PackageAssetID, "black-1sec.mxf")
}

func TestAnotherToolsSidecarMaps(t *testing.T) {
	got := mustOpen(t, testkit.Corpus(t, "imp", "imferno-sidecar"), Options{}).Sidecars
	if len(got) != 1 || got[0].Path != "sidecar_notes.txt" || got[0].Type != "text/plain" || got[0].Size != 58 ||
		got[0].CPLs[0].Bare() != "a0000000-0000-4000-8000-000000000003" {
		t.Errorf("got %+v", got)
	}
	for _, name := range []string{"xsd/st2067-9-example.xml", "signed-dcp/PKL-signed.xml"} {
		_, found := checked(t, testkit.Corpus(t, name), CheckOptions{})
		if !slices.Equal(found.Codes(), []string{rule.PackagePartial.Code}) {
			t.Errorf("%s: reported %v", name, *found)
		}
	}
}

func TestTimecodeOfACameraFileAsTrackAndSidecar(t *testing.T) {
	camera, dir := testkit.Source(t, testkit.Corpus(t, "mxf", "clipster-5994df.mxf")), copySample(t)
	mustAdd(t, dir, camera, AddOptions{}, inPlace)
	r := mustAttach(t, dir, SidecarOptions{To: "json"}, inPlace, Attachment{Source: camera},
		Attachment{Source: camera, AsIs: true})
	requireValid(t, dir)
	requireSchemas(t, writtenXML(r)...)
	want := []string{"clipster-5994df.json application/json", "clipster-5994df.mxf application/mxf"}
	if got := sidecarsOf(t, dir); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	for _, name := range []string{"*.json", "TimedEvents_*"} {
		if !strings.Contains(readText(oneFile(t, dir, name)), "01:00:03;35") {
			t.Errorf("%s lacks the start timecode", name)
		}
	}
}

func TestTrackFileWhoseHeaderShiftsItsEventsIsRefused(t *testing.T) {
	shifted := testkit.Source(t, testkit.Corpus(t, "track-files", "upstream", "test_6.mxf"))
	err := tryAdd(t, copySample(t), shifted, AddOptions{}, newDir(t))
	refused(t, err, "shifts the events by 1.000 seconds")
}
