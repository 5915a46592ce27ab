package imp

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/trackfile"
)

// completePackage returns a package that draws no finding at all. It has a Timed
// Events track, a sidecar, and stand-ins for picture and sound.
func completePackage(t *testing.T) string {
	dir := copySample(t)
	p := mustOpen(t, dir, Options{})
	var essence []listed
	for i, id := range testkit.Must(p.CPL(imf.Env{})).TrackFiles() {
		essence = append(essence, listed{id: id.String(), path: fmt.Sprintf("essence%d.mxf", i), mimeType: typeMXF})
		writeText(t, filepath.Join(dir, essence[i].path), "essence")
	}
	relist(t, dir, func() {}, essence...)
	image := testkit.Must(trackfile.FileResource("dusk", testkit.Repo("samples", "stills", "dusk.png")))
	mustAdd(t, dir, sampleInput(t, "chapters.xml"),
		AddOptions{Wrap: format.WrapOptions{Resources: []imf.Resource{image}}}, inPlace)
	mustAttach(t, dir, SidecarOptions{}, inPlace, Attachment{Source: imf.NewSource("note.txt", []byte("Approved."))})
	testkit.NoError(t, os.RemoveAll(filepath.Join(dir, backupsName)))
	relist(t, dir, func() {})
	return dir
}

func checked(t *testing.T, path string, opt CheckOptions) (CheckSummary, *testkit.Findings) {
	env, found := newEnv()
	return testkit.Must(Check(t.Context(), path, opt, env)), found
}

func TestFaults(t *testing.T) {
	good := completePackage(t)
	s, found := checked(t, good, CheckOptions{})
	if len(*found) > 0 || s.Playlists != 1 || s.TrackFiles != 1 || s.Hashed != s.Assets-1 {
		t.Fatalf("the good package gives %+v and %v", s, *found)
	}
	plant := func(fault func(t *testing.T, dir string)) testkit.Fault {
		return func(t *testing.T, env imf.Env) {
			dir := copyDir(t, good)
			fault(t, dir)
			testkit.Must(Check(t.Context(), dir, CheckOptions{}, env))
		}
	}
	inList := func(file, expr, with string) testkit.Fault {
		return plant(func(t *testing.T, dir string) { rewrite(t, dir, file, expr, with) })
	}
	inAsset := func(file, expr, with string) testkit.Fault {
		return plant(func(t *testing.T, dir string) { relist(t, dir, func() { rewrite(t, dir, file, expr, with) }) })
	}
	withSidecar := func(event string) testkit.Fault {
		return plant(func(t *testing.T, dir string) {
			json := `{"id": "urn:example:qc", "editRate": "25 1", "events": [` + event + `]}`
			doc := imf.NewSource("qc.json", []byte(json))
			mustAttach(t, dir, SidecarOptions{}, inPlace, Attachment{Source: doc})
			testkit.NoError(t, os.RemoveAll(filepath.Join(dir, backupsName)))
		})
	}
	const pkl, note = "list0.xml", `(<Asset>[^\n]*(note\.txt|text/plain)[^\n]*?</Asset>)`
	testkit.Faults(t, rule.Package, map[*rule.Rule]testkit.Fault{
		rule.PackageXML:           inList(pkl, "</PackingList>", ""),
		rule.PackageSchema:        inList(assetMapName, "<Issuer>Test</Issuer>", ""),
		rule.PackageNamespace:     inList(pkl, "2016/PKL", "20XX/PKL"),
		rule.PackageVolumes:       inList(assetMapName, "note.txt</Path>", "$0<Offset>4</Offset>"),
		rule.PackagePathForm:      inList(assetMapName, "note.txt", "n%6Fte.txt"),
		rule.PackagePathOutside:   inList(assetMapName, "note.txt", "../package/note.txt"),
		rule.PackageLength:        inList(assetMapName, "note.txt</Path>", "$0<Length>4</Length>"),
		rule.PackageIDTwice:       inList(pkl, note, "$1$1"),
		rule.PackageNoPKL:         inList(assetMapName, "<PackingList>true</PackingList>", ""),
		rule.PackageNotPacked:     inList(pkl, note, ""),
		rule.PackageSize:          inList(pkl, "<Size>9<", "<Size>10<"),
		rule.PackageHash:          inList("essence0.mxf", "essence", "essencE"),
		rule.PackageHashAlgorithm: inList(pkl, "#sha1", "#md5"),
		rule.PackageType:          inList(pkl, typeMXF, "video/mxf"),
		rule.PackageAssetID:       inList(pkl, "<Id>[^<]*", "<Id>"+otherID),
		rule.PackageCPLHash:       inAsset("CPL_*", "<Hash>[^<]*", "<Hash>"+sha1Of("another")),
		rule.PackageDescriptor:    inAsset("CPL_*", "image/png", "image/gif"),
		rule.SidecarTwice:         inAsset("SCM_*", "<CPLId>.*</CPLId>", "$0$0"),
		rule.SidecarSignature: inAsset("SCM_*", "</SidecarAssetList>",
			"$0<Signer><x:Key xmlns:x='urn:x'/></Signer>"),
		rule.SidecarNotPacked: inAsset("SCM_*", `(<SidecarAsset>\s*<Id>)[^<]*`, "${1}"+otherID),
		rule.SidecarIsTrackFile: inAsset("SCM_*", `(<SidecarAsset>\s*<Id>)[^<]*`,
			"${1}urn:uuid:4f2b4513-f9a7-41a2-8669-ddcf82015851"),
		rule.SidecarMapEntry:     inAsset("SCM_*", "<Id>[^<]*", "<Id>"+otherID),
		rule.SidecarCPLAbsent:    inAsset("SCM_*", "<CPLId>[^<]*", "<CPLId>"+otherID),
		rule.SidecarOutside:      withSidecar(`{"id": "a", "startCount": "4500"}`),
		rule.SidecarImageMissing: withSidecar(`{"id": "a", "urn:imf-tev:scheme:markers:1": {"name": "A", "image": "a.png"}}`),
		rule.PackageNoMap: plant(func(_ *testing.T, dir string) {
			os.Remove(filepath.Join(dir, assetMapName))
		}),
		rule.PackageCPLHashTwice: plant(func(t *testing.T, dir string) {
			twice := encodeHash([]byte(sha1Of(readText(oneFile(t, dir, "TimedEvents_*")))))
			relist(t, dir, func() { rewrite(t, dir, "CPL_*", "<Hash>[^<]*", "<Hash>"+twice) })
		}),
		rule.PackagePathShared: plant(func(t *testing.T, dir string) {
			relist(t, dir, func() {}, listed{id: otherID, path: "note.txt", mimeType: "text/plain"})
		}),
		rule.PackageFileMissing: plant(func(_ *testing.T, dir string) {
			os.Remove(filepath.Join(dir, "essence0.mxf"))
		}),
		rule.PackageFileUnlisted: plant(func(t *testing.T, dir string) {
			writeText(t, filepath.Join(dir, "Thumbs.db"), "")
		}),
		rule.PackageMapName: plant(func(_ *testing.T, dir string) {
			os.Rename(filepath.Join(dir, assetMapName), filepath.Join(dir, "ASSETMAP"))
		}),
		rule.PackageNotMapped: plant(func(t *testing.T, dir string) {
			rewrite(t, dir, assetMapName, note, "")
			os.Remove(filepath.Join(dir, "note.txt"))
		}),
		rule.PackageFileUnreadable: plant(func(t *testing.T, dir string) {
			symlink(t, filepath.Join(good, "note.txt"), filepath.Join(dir, "note.txt"))
		}),
		rule.PackageTrackFileUnused: plant(func(t *testing.T, dir string) {
			addAsset(t, dir, listed{id: otherID, path: "spare.mxf", mimeType: typeMXF}, "essence")
		}),
		rule.PackageNotTimedEvents: plant(func(t *testing.T, dir string) {
			relist(t, dir, func() {
				mxf := oneFile(t, dir, "TimedEvents_*")
				old := sha1Of(readText(mxf))
				writeText(t, mxf, "essence")
				cpl := oneFile(t, dir, "CPL_*")
				writeText(t, cpl, strings.ReplaceAll(readText(cpl), old, sha1Of("essence")))
			})
		}),
		rule.PackageFileName: plant(func(t *testing.T, dir string) {
			testkit.NoError(t, os.Rename(filepath.Join(dir, "note.txt"), filepath.Join(dir, "Note.txt")))
		}),
		rule.PackageFileStray: plant(func(t *testing.T, dir string) {
			writeText(t, filepath.Join(dir, "old.xml"), "<PackingList/>")
		}),
		rule.PackageWithUnused: func(t *testing.T, env imf.Env) {
			testkit.Must(Check(t.Context(), good, CheckOptions{With: []string{copySample(t)}}, env))
		},
		rule.OPLForm:           plant(addOPL(strings.ReplaceAll(sampleOPL, "CompositionPlaylistId", "Other"))),
		rule.OPLPlaylistAbsent: plant(addOPL(sampleOPL)),
		rule.DeliveryUnlisted: func(t *testing.T, env imf.Env) {
			dir := copyDir(t, good)
			writeText(t, filepath.Join(dir, "Thumbs.db"), "")
			testkit.Must(Check(t.Context(), dir, CheckOptions{Delivery: true}, env))
		},
		rule.DeliveryUnhashed: func(t *testing.T, env imf.Env) {
			dir := copyDir(t, good)
			rewrite(t, dir, pkl, "#sha1", "#md5")
			report := env.OnFinding
			env.OnFinding = func(f imf.Finding) {
				if f.Code != rule.PackageHashAlgorithm.Code { // which says why
					report(f)
				}
			}
			testkit.Must(Check(t.Context(), dir, CheckOptions{Delivery: true}, env))
		},
		rule.DeliveryTrackFileAbsent: func(t *testing.T, env imf.Env) {
			testkit.Must(Check(t.Context(), withChapters(t), CheckOptions{Delivery: true}, env))
		},
		rule.PackageTrackFileAbsent: func(t *testing.T, env imf.Env) {
			testkit.Must(Check(t.Context(), withChapters(t), CheckOptions{}, env))
		},
		rule.PackageHashesSkipped: func(t *testing.T, env imf.Env) {
			testkit.Must(Check(t.Context(), good, CheckOptions{NoHashes: true}, env))
		},
		rule.PackagePartial: func(t *testing.T, env imf.Env) {
			for _, name := range []string{assetMapName, pkl, "SCM_*"} {
				testkit.Must(Check(t.Context(), oneFile(t, good, name), CheckOptions{}, env))
			}
		},
	})
}

func TestSchemaFaults(t *testing.T) {
	for _, c := range []struct{ file, expr, with, says string }{
		{"PKL.xml", `(<Issuer>.*</Issuer>)(\s*<Creator>.*</Creator>)`, "$2$1", "Issuer must come before Creator"},
		{"PKL.xml", `<HashAlgorithm[^>]*>`, "", "PKL.xml:9:5: error: Asset has no HashAlgorithm"},
		{"PKL.xml", pkl2016, pkl2007, "2007/PKL\" does not belong in Asset"},
		{"PKL.xml", ` Algorithm="[^"]*"`, "", "no Algorithm"},
		{"PKL.xml", `<Hash>.`, "<Hash>", "base64"},
		{"PKL.xml", `<Size>\d+`, "<Size>0", "1 or more"},
		{"PKL.xml", `<Type>.*</Type>`, "$0$0", "has a second Type"},
		{"PKL.xml", `<Type>`, `<Type xmlns="urn:x">`, "urn:x\" does not belong in Asset"},
		{assetMapName, `urn:uuid:`, "", "urn:uuid:..."},
		{assetMapName, `T09:00:00Z`, "", "date and time"},
		{assetMapName, `>true<`, ">yes<", "not true or false"},
		{assetMapName, `<AssetList>.*</AssetList>`, "<AssetList/>", "AssetList has no Asset"},
	} {
		t.Run(c.says, func(t *testing.T) {
			dir := copySample(t)
			rewrite(t, dir, c.file, c.expr, c.with)
			_, found := checked(t, filepath.Join(dir, c.file), CheckOptions{})
			finding(t, found, rule.PackageSchema, c.says)
			if out, err := xmllint(t, filepath.Join(dir, c.file)); err == nil {
				t.Errorf("xmllint accepts it: %s", out)
			}
		})
	}
}

func TestCheckOfACPLAgainstItsFile(t *testing.T) {
	good := withChapters(t)
	for _, c := range []struct {
		old, new string
		rule     *rule.Rule
		says     []string
	}{
		{">text/xml<", ">application/xml<", rule.PackageDescriptor,
			[]string{`TextMIMEType is "application/xml" in the CPL, but "text/xml" in `, ".mxf"}},
		{"2160000", "2160001", rule.CPLEventsIntrinsic, []string{"2160001", "2160000"}},
		{"2160000", "2160001", rule.PackageDescriptor, []string{"EssenceLength"}},
		{"r1:LinkedTrackID", "r1:Other", rule.PackageDescriptor, []string{"LinkedTrackID is absent in the CPL"}},
		{"r1:EssenceLength>2160000<", "r1:EssenceLength> 02160000 <", nil, nil},
		{"urn:smpte:ul:060e2b34", "urn:smpte:ul:060E2B34", nil, nil},
	} {
		dir := copyDir(t, good)
		name := oneFile(t, dir, "CPL_*")
		if !strings.Contains(readText(name), c.old) {
			t.Fatalf("the CPL has no %s", c.old)
		}
		relist(t, dir, func() { writeText(t, name, strings.ReplaceAll(readText(name), c.old, c.new)) })
		if c.rule == nil {
			requireValid(t, dir)
			continue
		}
		_, found := checked(t, name, CheckOptions{})
		if finding(t, found, c.rule, c.says...).Place.File != name {
			t.Errorf("the finding is not in %s: %v", name, *found)
		}
	}
}

// The CPL may claim that a track's files agree when they do not.
func TestCheckOfFilesThatDisagree(t *testing.T) {
	r, _ := mustAdd(t, copySample(t), eventsAt("25 1"),
		AddOptions{Duration: "60s", Then: []Clip{{Source: eventsAt("25 1")}}}, newDir(t))
	second := r.Written[1]
	other := wrapped(t, imf.NewSource("e.json", []byte(`{"id":"urn:x:1","editRate":"50 1","objects":[],"events":[]}`)),
		second.ID, trackfile.Descriptor{})
	var b bytes.Buffer
	testkit.Must(b.ReadFrom(other.Reader()))
	writeText(t, filepath.Join(r.Dir, second.Path), b.String())
	_, found := checked(t, r.Dir, CheckOptions{})
	finding(t, found, rule.CPLEventsHomogeneous, "application/json", "text/xml")
	finding(t, found, rule.CPLEventsRates, "50/1", "25/1")
	finding(t, found, rule.CPLEventsResourceRate, "50/1", "25/1")
	finding(t, found, rule.PackageHash, second.Path)
}

func TestCheckWith(t *testing.T) {
	first := completePackage(t)
	p := mustOpen(t, first, Options{})
	r := testkit.Must(p.Relate(t.Context(), "events", Relation{Track: "audio"}, newDir(t), imf.Env{}))
	_, found := checked(t, r.Dir, CheckOptions{})
	finding(t, found, rule.PackageTrackFileAbsent, "track files from other packages",
		"da0ed99c-3c74-4877-ad4f-3bc0ca47774a")
	s, found := checked(t, r.Dir, CheckOptions{With: []string{first}})
	if len(*found) > 0 || s.TrackFiles != 1 || s.Hashed != 1 {
		t.Errorf("got %+v and %v", s, *found)
	}
}

func TestCheckOfACPLCoversOnlyWhatItUses(t *testing.T) {
	dir := completePackage(t)
	rewrite(t, dir, "note.txt", "A", "a")
	rewrite(t, dir, "essence0.mxf", "e", "E")
	_, found := checked(t, oneFile(t, dir, "CPL_*"), CheckOptions{})
	finding(t, found, rule.PackageHash, filepath.Join(dir, "essence0.mxf"))
	if len(*found) != 1 {
		t.Errorf("reported %v", *found)
	}
}

func TestOtherHashAlgorithm(t *testing.T) {
	dir := copySample(t)
	sum := sha256.Sum256([]byte(readText(filepath.Join(dir, "CPL.xml"))))
	rewrite(t, dir, "PKL.xml", `<Hash>[^<]*(.*)2000/09/xmldsig#sha1`,
		"<Hash>"+encodeHash(sum[:])+"${1}2001/04/xmlenc#sha256")
	s, found := checked(t, dir, CheckOptions{})
	if s.Hashed != 1 || found.Has(rule.PackageHash) || found.Has(rule.PackageSchema) {
		t.Errorf("got %+v and %v", s, *found)
	}
}

// largePackage returns a package of files of zeros, which take no room where
// the file system has sparse files. Their hashes are wrong.
func largePackage(t testing.TB, sizes ...int64) string {
	dir := copySample(t)
	var assets []listed
	for i, size := range sizes {
		a := listed{
			fmt.Sprintf("urn:uuid:00000000-0000-4000-8000-0000000003%02d", i), fmt.Sprintf("large%d.mxf", i), typeMXF,
			sha1Of(""),
		}
		writeText(t, filepath.Join(dir, a.path), "")
		testkit.NoError(t, os.Truncate(filepath.Join(dir, a.path), size))
		assets = append(assets, a)
	}
	relist(t, dir, func() {}, assets...)
	return dir
}

func TestHashProgress(t *testing.T) {
	var steps []int64 // unguarded, for the race detector
	var total int64
	env := imf.Env{OnProgress: func(_ string, done, of int64) { steps, total = append(steps, done), of }}
	s := testkit.Must(CheckFS(t.Context(), os.DirFS(largePackage(t, 1<<20, 3<<20, 2<<20)), ".", CheckOptions{}, env))
	if s.Hashed != 4 || total != s.HashedBytes || total < 6<<20 || !slices.IsSorted(steps) ||
		steps[len(steps)-1] != total {
		t.Errorf("got %+v, with the steps %v of %d", s, steps, total)
	}
}

func TestHashingIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	env, found := newEnv()
	env.OnProgress = func(string, int64, int64) { cancel() }
	_, err := Check(ctx, largePackage(t, 64<<20), CheckOptions{}, env)
	if !errors.Is(err, context.Canceled) || found.Has(rule.PackageHash) || found.Has(rule.PackageFileUnreadable) {
		t.Errorf("got %v and %v", err, *found)
	}
}

func TestPackingListWithStrayBytes(t *testing.T) {
	for issuer, fault := range map[string]*rule.Rule{"caf\xe9": rule.EncodingAssumed, "café caf\xe9": rule.PackageXML} {
		dir := copySample(t)
		pkl := filepath.Join(dir, "PKL.xml")
		writeText(t, pkl, strings.Replace(readText(pkl), "</Issuer>", issuer+"</Issuer>", 1))
		s, found := checked(t, dir, CheckOptions{})
		finding(t, found, fault, "PKL.xml")
		if s.Hashed != 1 || found.Has(rule.PackageHash) {
			t.Errorf("%q: got %+v and %v", issuer, s, *found)
		}
		mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
		requireValid(t, dir)
		if !strings.Contains(readText(oneFile(t, dir, "PKL_*")), "café</Issuer>") {
			t.Errorf("%q: the renewed Issuer is not UTF-8", issuer)
		}
	}
}
