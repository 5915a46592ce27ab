package imp

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/trackfile"
)

const (
	sampleOPL = `<OutputProfileList xmlns="http://www.smpte-ra.org/schemas/2067-100/2014"><Id>` + otherID +
		`</Id><CompositionPlaylistId>` + sampleCPL + `</CompositionPlaylistId><MacroList/></OutputProfileList>`
	strangerID = "urn:uuid:00000000-0000-4000-8000-00000000dcba"
)

func addOPL(content string) func(t *testing.T, dir string) {
	return func(t *testing.T, dir string) { listOPL(t, dir, otherID, content) }
}

func listOPL(t *testing.T, dir, id, content string) {
	addAsset(t, dir, listed{id: id, path: "OPL.xml", mimeType: typeXML}, content)
}

// withOPL returns the sample package with an Output Profile List under an Id.
func withOPL(t *testing.T, id, content string) string {
	dir := copySample(t)
	listOPL(t, dir, id, content)
	return dir
}

// mxfWithID returns an MXF file that has an Id of its own.
func mxfWithID(t *testing.T, id string) string {
	file := wrapped(t, eventsAt("25 1"), testkit.Must(imf.ParseID(id)), trackfile.Descriptor{})
	return string(testkit.Must(io.ReadAll(file.Reader())))
}

// originalAndVersion returns a whole package and a supplemental one that needs it.
func originalAndVersion(t *testing.T) (original, version string) {
	original = completePackage(t)
	r, _ := mustAdd(t, original, eventsAt("25 1"), AddOptions{}, newDir(t))
	return original, r.Dir
}

// requireFaults wants these warnings and errors, and no others.
func requireFaults(t *testing.T, found *testkit.Findings, rules ...*rule.Rule) {
	t.Helper()
	var want []string
	for _, r := range rules {
		want = append(want, r.Code)
	}
	slices.Sort(want)
	isNote := func(f imf.Finding) bool { return f.Severity == imf.SeverityInfo }
	faults := slices.DeleteFunc(slices.Clone(*found), isNote)
	if !slices.Equal(faults.Codes(), want) {
		t.Fatalf("got %v, want %v", faults, want)
	}
}

func TestTrackFileOfAnotherPackageMustBeWhole(t *testing.T) {
	good, version := originalAndVersion(t)
	const name = "essence0.mxf"
	for what, c := range map[string]struct {
		damage          func(t *testing.T, dir string)
		plain, delivery []*rule.Rule
	}{
		"whole": {func(*testing.T, string) {}, nil, nil},
		"cut": {
			func(t *testing.T, dir string) { testkit.NoError(t, os.Truncate(filepath.Join(dir, name), 3)) },
			[]*rule.Rule{rule.PackageSize}, []*rule.Rule{rule.PackageSize, rule.PackageHash},
		},
		"deleted": {
			func(t *testing.T, dir string) { testkit.NoError(t, os.Remove(filepath.Join(dir, name))) },
			[]*rule.Rule{rule.PackageFileMissing}, []*rule.Rule{rule.PackageFileMissing},
		},
		"altered": {
			func(t *testing.T, dir string) { rewrite(t, dir, name, "e", "E") },
			nil, []*rule.Rule{rule.PackageHash},
		},
		"another file": {
			func(t *testing.T, dir string) {
				relist(t, dir, func() { writeText(t, filepath.Join(dir, name), mxfWithID(t, otherID)) })
			},
			[]*rule.Rule{rule.PackageAssetID}, []*rule.Rule{rule.PackageAssetID},
		},
		"outside": {
			func(t *testing.T, dir string) { rewrite(t, dir, assetMapName, name, "../$0") },
			[]*rule.Rule{rule.PackageFileMissing}, []*rule.Rule{rule.PackageFileMissing, rule.DeliveryUnhashed},
		},
		"no PKL": {
			func(t *testing.T, dir string) { testkit.NoError(t, os.Remove(filepath.Join(dir, "list0.xml"))) },
			[]*rule.Rule{rule.PackageNotPacked}, []*rule.Rule{rule.PackageNotPacked, rule.DeliveryUnhashed},
		},
		"a file that is not used": {
			func(t *testing.T, dir string) { testkit.NoError(t, os.Remove(filepath.Join(dir, "note.txt"))) }, nil, nil,
		},
	} {
		t.Run(what, func(t *testing.T) {
			original := copyDir(t, good)
			c.damage(t, original)
			_, found := checked(t, version, CheckOptions{With: []string{original}})
			requireFaults(t, found, c.plain...)
			_, found = checked(t, version, CheckOptions{With: []string{original}, Delivery: true})
			requireFaults(t, found, c.delivery...)
			for _, f := range *found {
				if f.Severity != imf.SeverityInfo && !strings.HasPrefix(f.Place.File, original) {
					t.Errorf("the finding is not in the original: %v", f)
				}
			}
		})
	}
}

func TestPackageOfASidecarsCPLSuppliesIt(t *testing.T) {
	original := copySample(t)
	note := []Attachment{{Source: imf.NewSource("note.txt", []byte("Approved."))}}
	r := mustAttach(t, original, SidecarOptions{}, newDir(t), note...)
	_, found := checked(t, r.Dir, CheckOptions{With: []string{original}, Delivery: true})
	requireFaults(t, found)
	_, found = checked(t, original, CheckOptions{With: []string{r.Dir}})
	requireFaults(t, found)
	_, found = checked(t, r.Dir, CheckOptions{With: []string{withChapters(t)}})
	requireFaults(t, found, rule.PackageWithUnused)
}

func TestDeliveryIsAFolderWithHashes(t *testing.T) {
	dir := copySample(t)
	_, err := Check(t.Context(), filepath.Join(dir, "CPL.xml"), CheckOptions{Delivery: true}, imf.Env{})
	refused(t, err, "name its folder")
	_, err = Check(t.Context(), dir, CheckOptions{Delivery: true, NoHashes: true}, imf.Env{})
	refused(t, err, "without hashes")
}

func TestUnlistedFiles(t *testing.T) {
	good := completePackage(t)
	writeText(t, filepath.Join(good, "VOLINDEX.xml"), "<VolumeIndex/>")
	writeText(t, filepath.Join(good, "notes", "note.txt"), readText(filepath.Join(good, "note.txt")))
	testkit.NoError(t, os.Remove(filepath.Join(good, "note.txt")))
	rewrite(t, good, assetMapName, "note.txt", "notes/$0")
	_, found := checked(t, good, CheckOptions{Delivery: true})
	requireFaults(t, found)

	for _, c := range []struct{ name, content, named, stray string }{
		{"notes/draft.txt", "", "notes/draft.txt", ""},
		{"other.xml", "<Other/>", "other.xml", ""},
		{backupsName + "/1/CPL.xml", "<CompositionPlaylist/>", backupsName, ""},
		{"old.xml", "<CompositionPlaylist/>", "old.xml", "this CPL"},
		{"notes/old.XML", "<PackingList/>", "notes/old.XML", "this Packing List"},
		{stagingName + "/x", "", stagingName, "an edit"},
	} {
		dir := copyDir(t, good)
		writeText(t, filepath.Join(dir, c.name), c.content)
		_, found := checked(t, dir, CheckOptions{})
		if c.stray == "" {
			requireFaults(t, found)
			finding(t, found, rule.PackageFileUnlisted, "does not list "+c.named)
		} else {
			finding(t, found, rule.PackageFileStray, filepath.FromSlash(c.named), c.stray)
		}
		_, found = checked(t, dir, CheckOptions{Delivery: true})
		finding(t, found, rule.DeliveryUnlisted, "does not list "+c.named)
	}
}

// foldingFS finds a file in any case, as the disks of macOS and Windows do.
type foldingFS struct{ fs.FS }

func (f foldingFS) Open(name string) (fs.File, error) {
	return f.FS.Open(strings.Replace(name, "CPL.xml", "cpl.xml", 1))
}

func TestNameInAnotherCaseOrForm(t *testing.T) {
	for _, c := range []struct{ listed, actual, says string }{
		{"CPL.xml", "cpl.xml", `differs in case: it is "cpl.xml", and the ASSETMAP has "CPL.xml"`},
		{"Sub/CPL.xml", "sub/CPL.xml", `differs in case: it is "sub/CPL.xml"`},
		{"Caf\u00e9.xml", "Cafe\u0301.xml", `Unicode form: it is "Cafe\u0301.xml", and the ASSETMAP has "Caf\u00e9.xml"`},
		{"Caf%C3%A9.xml", "Cafe\u0301.xml", "Unicode form"},
	} {
		dir := copySample(t)
		content := readText(filepath.Join(dir, "CPL.xml"))
		testkit.NoError(t, os.Remove(filepath.Join(dir, "CPL.xml")))
		writeText(t, filepath.Join(dir, c.actual), content)
		rewrite(t, dir, assetMapName, ">CPL.xml", ">"+c.listed)
		_, found := checked(t, dir, CheckOptions{})
		finding(t, found, rule.PackageFileName, c.says)
		if found.Has(rule.PackageFileMissing) || found.Has(rule.PackageFileStray) ||
			found.Has(rule.PackageFileUnlisted) {
			t.Errorf("got %v", *found)
		}
		if p := mustOpen(t, dir, Options{}); len(p.Playlists) == 0 { // or else this disk finds it
			_, err := p.CPL(imf.Env{})
			refused(t, err, c.says)
		}
	}

	dir := copySample(t)
	testkit.NoError(t, os.Rename(filepath.Join(dir, "CPL.xml"), filepath.Join(dir, "cpl.xml")))
	env, found := newEnv()
	if s := testkit.Must(CheckFS(t.Context(), foldingFS{os.DirFS(dir)}, ".", CheckOptions{}, env)); s.Playlists != 1 {
		t.Errorf("the CPL was not found: %+v", s)
	}
	requireFaults(t, found, rule.PackageFileName)
}

func TestOPL(t *testing.T) {
	dir := withOPL(t, otherID, sampleOPL)
	for _, path := range []string{dir, filepath.Join(dir, "OPL.xml")} {
		s, found := checked(t, path, CheckOptions{})
		requireFaults(t, found)
		if s.OPLs != 1 {
			t.Errorf("got %+v", s)
		}
	}
	_, found := checked(t, withOPL(t, strangerID, sampleOPL), CheckOptions{})
	finding(t, found, rule.PackageAssetID, "OPL.xml", otherID, strangerID)

	other := withChapters(t)
	otherCPL := mustOpen(t, other, Options{}).Playlists[0].ID.String()
	_, found = checked(t, withOPL(t, otherID, strings.Replace(sampleOPL, sampleCPL, otherCPL, 1)),
		CheckOptions{With: []string{other}})
	requireFaults(t, found)
	_, found = checked(t, withOPL(t, otherID, strings.Replace(sampleOPL, sampleCPL, samplePKL, 1)), CheckOptions{})
	requireFaults(t, found, rule.OPLPlaylistAbsent)
}

func TestMXFSidecarMustHaveItsOwnID(t *testing.T) {
	dir := completePackage(t)
	id := mustOpen(t, dir, Options{}).Sidecars[0].ID.String()
	for own, want := range map[string][]*rule.Rule{id: nil, otherID: {rule.PackageAssetID}} {
		dir := copyDir(t, dir)
		relist(t, dir, func() { writeText(t, filepath.Join(dir, "note.txt"), mxfWithID(t, own)) })
		rewrite(t, dir, "list0.xml", "text/plain[^<]*", typeMXF)
		_, found := checked(t, dir, CheckOptions{})
		requireFaults(t, found, want...)
	}
}

// openCountingFS counts how often each file is opened.
type openCountingFS struct {
	fs.StatFS
	mu    sync.Mutex
	opens map[string]int
}

func (f *openCountingFS) Open(name string) (fs.File, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.opens[name]++
	return f.StatFS.Open(name)
}

func TestCheckOpensEachTrackFileOnce(t *testing.T) {
	original, version := originalAndVersion(t)
	counting := func(dir string) *openCountingFS {
		return &openCountingFS{StatFS: os.DirFS(dir).(fs.StatFS), opens: map[string]int{}}
	}
	own, other, alone := counting(version), counting(original), counting(original)
	testkit.Must(CheckFS(t.Context(), own, ".",
		CheckOptions{NoHashes: true, WithFolders: []imf.Folder{{FS: other}}}, imf.Env{}))
	testkit.Must(CheckFS(t.Context(), alone, ".", CheckOptions{NoHashes: true}, imf.Env{}))
	for _, fsys := range []*openCountingFS{own, other, alone} {
		for _, name := range testkit.Must(fs.Glob(fsys.StatFS, "*.mxf")) {
			if fsys.opens[name] != 1 {
				t.Errorf("%s was opened %d times", name, fsys.opens[name])
			}
		}
	}
}
