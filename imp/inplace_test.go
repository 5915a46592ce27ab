package imp

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestInPlace(t *testing.T) {
	const secondCPL = "urn:uuid:00000000-0000-4000-8000-000000000002"
	const picture = "urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851"
	dir := filepath.Join(t.TempDir(), "package")
	sample := readText(testkit.Repo("samples", "package", "CPL.xml"))
	writeText(t, filepath.Join(dir, "xml", "first.xml"), sample)
	writeText(t, filepath.Join(dir, "second.xml"), strings.Replace(sample, sampleCPL, secondCPL, 1))
	writeText(t, filepath.Join(dir, "picture.mxf"), "essence")
	writeLists(t, dir,
		[]listed{{id: secondCPL, path: "second.xml", mimeType: typeXML}},
		[]listed{{id: sampleCPL, path: "xml/first.xml", mimeType: typeXML},
			{picture, "picture.mxf", typeMXF, sha1Of("as delivered")}})
	rewrite(t, dir, "list1.xml", "</AssetList>", `$0<Signer/><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/>`)
	before := snapshot(t, dir)

	env, found := newEnv()
	p := mustOpen(t, dir, Options{CPL: "34cb"})
	oldMap := p.ID
	r := testkit.Must(p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, env))
	finding(t, found, rule.PackageUnsigned, "list1.xml")
	pkl := readText(oneFile(t, dir, "PKL_*"))
	if !strings.Contains(pkl, sha1Of("as delivered")) || strings.Contains(pkl, "Sign") {
		t.Errorf("the essence was hashed again, or the signature stayed: %s", pkl)
	}
	want := []string{"xml/first.xml", "list1.xml", assetMapName}
	if !slices.Equal(r.Superseded, want) || p.ID == oldMap || p.Playlists[0].ID != r.CPL {
		t.Errorf("got %+v and %+v", r, p)
	}
	after, backup := snapshot(t, dir), snapshot(t, r.Backup)
	for name, was := range before {
		isRight := after[name] == was
		if slices.Contains(r.Superseded, name) {
			isRight = backup[name] == was && after[name] != was
		}
		if !isRight {
			t.Errorf("%s was not kept or not backed up", name)
		}
	}
	if hidden := testkit.Must(filepath.Glob(filepath.Join(dir, ".imf-tev*"))); len(hidden) > 0 {
		t.Errorf("left %v", hidden)
	}
	writeText(t, filepath.Join(dir, "picture.mxf"), "as delivered")
	rewrite(t, dir, "PKL_*", "<Size>7<", "<Size>12<")
	rewrite(t, dir, assetMapName, `(PKL_[^<]*</Path>.*?)<Length>\d+</Length>`, "$1")
	requireValid(t, dir)
}

func TestBackupRestores(t *testing.T) {
	dir := copySample(t)
	r, _ := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	for name, s := range snapshot(t, r.Backup) {
		writeText(t, filepath.Join(dir, name), s)
	}
	paths := requireValid(t, dir)
	if !maps.Equal(paths, map[string]string{sampleCPL: "CPL.xml", samplePKL: "PKL.xml"}) {
		t.Errorf("got %v", paths)
	}
}

func TestInPlaceKeepsPrefixes(t *testing.T) {
	dir := copySample(t)
	for _, name := range []string{"PKL.xml", assetMapName} {
		prefixer := strings.NewReplacer("<?", "<?", "</", "</p:", "<", "<p:", "xmlns=", "xmlns:p=")
		s := prefixer.Replace(readText(filepath.Join(dir, name)))
		writeText(t, filepath.Join(dir, name), s)
	}
	mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	requireValid(t, dir)
}

func TestTrackFileOfAnotherCPLStaysListed(t *testing.T) {
	dir := withChapters(t)
	first := mustOpen(t, dir, Options{}).Playlists[0]
	addAsset(t, dir, listed{id: otherID, path: "other.xml", mimeType: typeXML},
		strings.Replace(readText(filepath.Join(dir, first.Path)), first.ID.String(), otherID, 1))
	r := testkit.Must(mustOpen(t, dir, Options{CPL: first.Path}).Remove(t.Context(), "events", inPlace, imf.Env{}))
	if len(requireValid(t, dir)) != 4 || r.Unlisted != nil {
		t.Errorf("got %+v", r)
	}
}

func TestWhatNamesTheOldCPL(t *testing.T) {
	dir := copySample(t)
	addAsset(t, dir, listed{id: otherID, path: "opl.xml", mimeType: typeXML}, "<OutputProfileList><Id>"+otherID+"</Id>"+
		"<CompositionPlaylistId>"+sampleCPL+"</CompositionPlaylistId></OutputProfileList>")
	mustAttach(t, dir, SidecarOptions{}, inPlace, Attachment{Source: eventsAt("25 1")})
	old := mustOpen(t, dir, Options{}).Sidecars[0]

	_, found := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, newDir(t))
	all := fmt.Sprint(*found)
	if strings.Count(all, rule.PackageNamesOldCPL.Code) != 2 || !strings.Contains(all, "SCM_") {
		t.Errorf("reported %s", all)
	}

	r, found := mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	if found.Has(rule.PackageNamesOldCPL) {
		t.Errorf("reported %s", *found)
	}
	requireValid(t, dir)
	now := mustOpen(t, dir, Options{}).Sidecars
	if len(now) != 1 || now[0].ID != old.ID || now[0].MapID == old.MapID ||
		!slices.Equal(now[0].CPLs, []imf.ID{r.CPL}) {
		t.Errorf("the sidecar was %+v and is %+v", old, now)
	}
}

func TestInPlaceRefusals(t *testing.T) {
	outside := t.TempDir()
	for says, prepare := range map[string]func(dir string) string{
		"no ASSETMAP lists": func(dir string) string {
			writeText(t, filepath.Join(dir, "stray.xml"), readText(filepath.Join(dir, "CPL.xml")))
			return filepath.Join(dir, "stray.xml")
		},
		"cannot be renewed": func(dir string) string {
			rewrite(t, dir, "PKL.xml", "</PackingList>", "")
			return dir
		},
		"keeps its own files": func(dir string) string {
			addAsset(t, dir, listed{id: otherID, path: stagingName + "/a.mxf", mimeType: typeMXF}, "essence")
			return dir
		},
		backupsName: func(dir string) string {
			symlink(t, outside, filepath.Join(dir, backupsName))
			return dir
		},
		lockName: func(dir string) string {
			symlink(t, filepath.Join(outside, "lock"), filepath.Join(dir, lockName))
			return dir
		},
	} {
		dir := copySample(t)
		p := mustOpen(t, prepare(dir), Options{})
		before := snapshot(t, dir)
		_, err := p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, imf.Env{})
		refused(t, err, says)
		requireSame(t, dir, before)
		requireSame(t, outside, nil)
	}
}

// A faultyDisk asks before each operation whether it should fail.
type faultyDisk struct {
	disk
	fail func(op string) error
}

func (d faultyDisk) try(op string, do func() error) error {
	if err := d.fail(op); err != nil {
		return err
	}
	return do()
}

func (d faultyDisk) MakeFolders(name string) error {
	return d.try("mkdir", func() error { return d.disk.MakeFolders(name) })
}

func (d faultyDisk) Rename(from, to string) error {
	return d.try("rename "+to, func() error { return d.disk.Rename(from, to) })
}

func (d faultyDisk) Remove(name string) error {
	return d.try("remove", func() error { return d.disk.Remove(name) })
}

func (d faultyDisk) RemoveAll(name string) error {
	return d.try("clear", func() error { return d.disk.RemoveAll(name) })
}

func (d faultyDisk) syncFolder(string) {}

func (d faultyDisk) create(name string, like fs.FileInfo) (f diskFile, err error) {
	err = d.try("create", func() (err error) {
		f, err = d.disk.create(name, like)
		return err
	})
	return faultyFile{f, d}, err
}

type faultyFile struct {
	diskFile
	d faultyDisk
}

func (f faultyFile) Write(p []byte) (int, error) {
	if err := f.d.fail("write"); err != nil {
		n, _ := f.diskFile.Write(p[:len(p)/2])
		return n, err
	}
	return f.diskFile.Write(p)
}

func (f faultyFile) Sync() error { return f.d.fail("sync") }

// TestEachStepOfAnInPlaceEditFails fails the nth operation alone, as a full disk
// may, and then with all that follow, which is what a killed process leaves.
func TestEachStepOfAnInPlaceEditFails(t *testing.T) {
	start := withChapters(t)
	note := []Attachment{{Source: imf.NewSource("note.txt", []byte("Approved."))}}
	mustAttach(t, start, SidecarOptions{}, inPlace, note...)
	testkit.NoError(t, os.RemoveAll(filepath.Join(start, backupsName)))
	before, oldAssets := snapshot(t, start), requireValid(t, start)
	edits := map[string]func(*Package, imf.Env) (*Result, error){
		"replace": func(p *Package, env imf.Env) (*Result, error) {
			return p.Add(t.Context(), eventsAt("25 1"), AddOptions{Replace: "events"}, inPlace, env)
		},
		"sidecar": func(p *Package, env imf.Env) (*Result, error) {
			return p.Sidecar(t.Context(), note, SidecarOptions{}, inPlace, env)
		},
	}
	for name, edit := range edits {
		for _, killed := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " killed=", killed), func(t *testing.T) {
				kinds := map[string]bool{}
				for n, reached := 0, true; reached; n++ {
					dir, step, failed := copyDir(t, start), -1, ""
					p := mustOpen(t, dir, Options{})
					p.inv.disk = faultyDisk{p.inv.disk, func(op string) error {
						step++
						if step == n {
							failed, _, _ = strings.Cut(op, " ")
						} else if step < n || !killed {
							return nil
						}
						return syscall.ENOSPC
					}}
					env, found := newEnv()
					_, err := edit(p, env)
					reached = failed != ""
					kinds[failed] = true
					isOld := maps.Equal(requireValid(t, dir), oldAssets)
					if isOld != (err != nil) || err != nil && !errors.Is(err, syscall.ENOSPC) {
						t.Fatalf("step %d (%s): the error is %v, and the package is the old one: %v", n, failed, err,
							isOld)
					}
					if err != nil && !killed {
						requireSame(t, dir, before)
					}
					if found.Has(rule.PackageLeftover) {
						kinds["leftover"] = true
					}
					readText(filepath.Join(dir, filepath.Base(oneFile(t, start, "*.mxf")))) // never deleted
					if killed {                                                             // the next edit clears up
						next := mustOpen(t, dir, Options{})
						next.inv.disk = faultyDisk{next.inv.disk, func(string) error { return nil }}
						testkit.Must(edit(next, imf.Env{}))
						requireWhole(t, dir)
						if snapshot(t, dir)[stagingName] != "" {
							t.Fatalf("step %d: the staging folder stayed", n)
						}
					}
				}
				for _, kind := range []string{"mkdir", "create", "write", "sync", "rename", "remove", "leftover"} {
					if !kinds[kind] && (kind != "leftover" || name != "sidecar") { // sidecars supersede no file
						t.Errorf("no %s failed", kind)
					}
				}
			})
		}
	}
}

func TestPackageChangedSinceOpen(t *testing.T) {
	dir := copySample(t)
	stale := mustOpen(t, dir, Options{})
	mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	before := snapshot(t, dir)
	_, err := stale.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, imf.Env{})
	if !errors.Is(err, ErrChanged) {
		t.Errorf("got %v", err)
	}
	requireSame(t, dir, before)
}

func TestPackageChangedByAnotherToolMeanwhile(t *testing.T) {
	for _, name := range []string{assetMapName, "PKL.xml", "CPL.xml"} {
		dir := copySample(t)
		p, want := mustOpen(t, dir, Options{}), snapshot(t, dir)
		want[name] += "<!-- theirs -->"
		p.inv.disk = faultyDisk{p.inv.disk, func(op string) error {
			if strings.HasPrefix(op, "rename CPL_") {
				writeText(t, filepath.Join(dir, name), want[name])
			}
			return nil
		}}
		_, err := p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, imf.Env{})
		if !errors.Is(err, ErrChanged) {
			t.Errorf("%s: got %v", name, err)
		}
		requireSame(t, dir, want)
	}
}

func TestLock(t *testing.T) {
	dir := copySample(t)
	writeText(t, filepath.Join(dir, lockName), "") // as a killed edit leaves it
	unlock := testkit.Must(mustOpen(t, dir, Options{}).inv.lock())
	if err := tryAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace); !errors.Is(err, ErrLocked) {
		t.Errorf("got %v", err)
	}
	unlock()
	mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
}

func TestEditsAtOnceLoseNone(t *testing.T) {
	const editors = 4
	dir := copySample(t)
	var wg sync.WaitGroup
	for range editors {
		wg.Go(func() {
			for {
				p := testkit.Must(Open(dir, Options{}, imf.Env{}))
				_, err := p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, inPlace, imf.Env{})
				p.Close()
				if !errors.Is(err, ErrLocked) && !errors.Is(err, ErrChanged) {
					if err != nil {
						t.Error(err)
					}
					return
				}
			}
		})
	}
	wg.Wait()
	requireValid(t, dir)
	if len(eventsTracks(t, dir)) != editors {
		t.Errorf("%d edits left %d tracks", editors, len(eventsTracks(t, dir)))
	}
}

func TestInPlaceKeepsTheTextOfTheLists(t *testing.T) {
	dir := copySample(t)
	for _, name := range []string{"PKL.xml", assetMapName} {
		s := strings.NewReplacer("\n", "\r\n", "  ", "\t", "<AssetList>", "<!-- checked by QC -->\r\n\t<AssetList>",
			"UTF-8", "ISO-8859-1", "</Issuer>", " caf\xe9</Issuer>").
			Replace(readText(filepath.Join(dir, name)))
		writeText(t, filepath.Join(dir, name), s)
	}
	mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
	requireValid(t, dir)
	for _, name := range []string{"PKL_*", assetMapName} {
		s := readText(oneFile(t, dir, name))
		for _, want := range []string{
			`encoding="UTF-8"`, " café</Issuer>",
			"\r\n\t<!-- checked by QC -->\r\n\t<AssetList>\r\n\t\t<Asset>\r\n\t\t\t<Id>",
		} {
			if !strings.Contains(s, want) || strings.Count(s, "\n") != strings.Count(s, "\r\n") {
				t.Errorf("%s lacks %q or mixes line ends:\n%s", name, want, s)
			}
		}
	}
}
