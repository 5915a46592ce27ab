package imp

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gofrs/flock"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func oplFor(playlist, macros string) string {
	return `<OutputProfileList xmlns="http://www.smpte-ra.org/schemas/2067-100/2014">
  <Id>` + otherID + `</Id>
  <IssueDate>2026-01-15T09:00:00Z</IssueDate>
  <CompositionPlaylistId>` + playlist + `</CompositionPlaylistId>
  <AliasList/>
  <MacroList>` + macros + `</MacroList>
</OutputProfileList>`
}

// ofKind returns what an edit wrote of one kind.
func ofKind(r *Result, kind Kind) (assets []Asset) {
	for _, a := range r.Written {
		if a.Kind == kind {
			assets = append(assets, a)
		}
	}
	return assets
}

func TestOPLFollowsItsCPL(t *testing.T) {
	dir := withChapters(t)
	track := eventsTracks(t, dir)[0].ID
	macros := "<Macro><Handle>cpl/virtual-tracks/" + track.String() + "</Handle></Macro>"
	opl := oplFor(mustOpen(t, dir, Options{}).Playlists[0].ID.String(), macros)
	addAsset(t, dir, listed{id: otherID, path: "opl/a.xml", mimeType: typeXML}, opl)

	r, found := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	renewed := ofKind(r, KindOPL)[0]
	paths := requireValid(t, dir)
	if path.Dir(paths[renewed.ID.String()]) != "opl" || paths[otherID] != "" || found.Has(rule.PackageOPLTrackGone) {
		t.Errorf("got %v and %v", paths, *found)
	}
	now := readText(oneFile(t, dir, "opl/*"))
	requireSays(t, now, "<Id>"+renewed.ID.String(), "<CompositionPlaylistId>"+r.CPL.String(), macros)
	if snapshot(t, r.Backup)["opl/a.xml"] != opl {
		t.Error("the old list was not backed up")
	}

	env, found := newEnv()
	testkit.Must(mustOpen(t, dir, Options{}).Remove(t.Context(), track.String(), inPlace, env))
	finding(t, found, rule.PackageOPLTrackGone, track.String())
}

func TestOPLThatIsASidecarFollows(t *testing.T) {
	dir := copySample(t)
	opl := []Attachment{{Source: imf.NewSource("opl.xml", []byte(oplFor(sampleCPL, "")))}}
	mustAttach(t, dir, SidecarOptions{}, inPlace, opl...)
	r, _ := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	requireValid(t, dir)
	if s := mustOpen(t, dir, Options{}).Sidecars[0]; s.ID != ofKind(r, KindOPL)[0].ID || s.CPLs[0] != r.CPL {
		t.Errorf("got %+v", s)
	}
}

func TestEveryPKLOfTheCPLListsTheNewOne(t *testing.T) {
	dir := copySample(t)
	writeText(t, filepath.Join(dir, "note.txt"), "note")
	playlist := listed{id: sampleCPL, path: "CPL.xml", mimeType: typeXML}
	writeLists(t, dir, []listed{playlist}, []listed{playlist, {id: otherID, path: "note.txt", mimeType: "text/plain"}})
	rewrite(t, dir, assetMapName, "\n<Asset><Id>"+sampleCPL+".*?</Asset>", "") // once is enough there
	r, _ := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	lists := ofKind(r, KindPackingList)
	if len(lists) != 2 {
		t.Fatalf("wrote %v", r.Written)
	}
	for i, a := range lists {
		pkl := readText(filepath.Join(dir, a.Path))
		requireSays(t, pkl, r.CPL.String(), r.Written[0].ID.String())
		if strings.Contains(pkl, sampleCPL) || strings.Contains(pkl, otherID) != (i == 1) {
			t.Error(pkl)
		}
	}
}

func TestSidecarsLeaveASignedPKL(t *testing.T) {
	dir := copySample(t)
	rewrite(t, dir, "PKL.xml", "</AssetList>", `$0<Signer/><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/>`)
	signed := readText(filepath.Join(dir, "PKL.xml"))
	env, found := newEnv()
	p := mustOpen(t, dir, Options{})
	r := testkit.Must(p.Sidecar(t.Context(), []Attachment{{Source: eventsAt("25 1")}}, SidecarOptions{}, inPlace, env))
	if readText(filepath.Join(dir, "PKL.xml")) != signed || found.Has(rule.PackageUnsigned) {
		t.Errorf("the PKL was renewed: %v", *found)
	}
	if own := readPlain(t, filepath.Join(dir, ofKind(r, KindPackingList)[0].Path)); len(own.Assets) != 2 {
		t.Errorf("the new PKL has %+v", own.Assets)
	}
	if paths := readPlain(t, filepath.Join(dir, assetMapName)).Assets; len(paths) != 5 {
		t.Errorf("the ASSETMAP has %+v", paths)
	}
}

func TestSidecarsInAnotherPackageNameTheOldCPL(t *testing.T) {
	dir := copySample(t)
	sidecars := mustAttach(t, dir, SidecarOptions{}, newDir(t), Attachment{Source: eventsAt("25 1")})
	for _, out := range []Output{newDir(t), inPlace} {
		env, found := newEnv()
		p := mustOpen(t, dir, Options{With: []string{sidecars.Dir}})
		testkit.Must(p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, out, env))
		finding(t, found, rule.PackageNamesOldCPL, filepath.Join(sidecars.Dir, "SCM_"))
	}
}

func TestCPLInASubFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "package")
	writeText(t, filepath.Join(dir, "xml", "cpl", "a.xml"), readText(testkit.Repo("samples", "package", "CPL.xml")))
	writeText(t, filepath.Join(dir, "xml", "stray.xml"), readText(testkit.Repo("samples", "package", "CPL.xml")))
	writeLists(t, dir, []listed{{id: sampleCPL, path: "xml/cpl/a.xml", mimeType: typeXML}})

	inFS := testkit.Must(OpenFS(os.DirFS(filepath.Dir(dir)), "package/xml/cpl/a.xml", Options{}, imf.Env{}))
	defer inFS.Close()
	if inFS.Path != "package" || inFS.ID.IsZero() || inFS.Playlists[0].Path != "xml/cpl/a.xml" {
		t.Errorf("got %+v", inFS)
	}
	if stray := mustOpen(t, filepath.Join(dir, "xml", "stray.xml"), Options{}); !stray.ID.IsZero() {
		t.Errorf("a CPL that is not listed got the package %+v", stray)
	}
	t.Chdir(filepath.Join(dir, "xml", "cpl"))
	r, _ := mustAdd(t, "a.xml", eventsAt("25 1"), AddOptions{}, inPlace)
	if got := requireValid(t, dir)[r.CPL.String()]; path.Dir(got) != "xml/cpl" || got != r.CPLPath {
		t.Errorf("the new CPL is %s", got)
	}
	if strings.Contains(readText(oneFile(t, dir, "PKL_*")), "xml/cpl") {
		t.Error("OriginalFileName has a folder")
	}
}

func TestReplacedTrackFileKeepsItsFolder(t *testing.T) {
	dir := withChapters(t)
	name := filepath.Base(oneFile(t, dir, "*.mxf"))
	testkit.NoError(t, os.Mkdir(filepath.Join(dir, "events"), 0o777))
	testkit.NoError(t, os.Rename(filepath.Join(dir, name), filepath.Join(dir, "events", name)))
	rewrite(t, dir, assetMapName, name, "events/"+name)
	r, _ := mustAdd(t, dir, eventsAt("25 1"), AddOptions{Replace: "events"}, inPlace)
	if got := requireValid(t, dir)[r.Written[0].ID.String()]; path.Dir(got) != "events" {
		t.Errorf("the new track file is %s", got)
	}
}

func TestShareWithoutLocks(t *testing.T) {
	original := tryLock
	tryLock = func(*flock.Flock) (bool, error) { return false, errors.ErrUnsupported }
	t.Cleanup(func() { tryLock = original })
	dir := copySample(t)
	unlock := testkit.Must(mustOpen(t, dir, Options{}).inv.lock())
	err := tryAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	refused(t, err, lockName, "remove this file")
	if !errors.Is(err, ErrLocked) {
		t.Errorf("got %v", err)
	}
	unlock()
	mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	if _, err := os.Stat(filepath.Join(dir, lockName)); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the lock file stayed: %v", err)
	}
}
