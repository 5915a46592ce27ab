package imp

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestOpen(t *testing.T) {
	dir := withChapters(t)
	for _, path := range []string{
		dir, filepath.Join(dir, assetMapName), oneFile(t, dir, "CPL_*"), oneFile(t, dir, "PKL_*"),
	} {
		p := mustOpen(t, path, Options{})
		var kinds []Kind
		for _, a := range p.Assets {
			kinds = append(kinds, a.Kind)
		}
		if fmt.Sprint(kinds) != "[trackFile cpl packingList]" || p.Playlists[0].Title != "The Lighthouse" {
			t.Fatalf("%s: got %+v", path, p)
		}
		f := testkit.Must(p.OpenAsset(p.Assets[0].ID))
		f.Close()
		if f.Name != oneFile(t, dir, "*.mxf") || f.Size != p.Assets[0].Size {
			t.Errorf("opened %s of %d bytes", f.Name, f.Size)
		}
		missing := p.MissingTrackFiles(testkit.Must(p.CPL(imf.Env{})))
		if _, err := p.OpenAsset(missing[0].ID); !errors.Is(err, ErrMissing) || len(missing) != 6 {
			t.Errorf("got %v for one of %v", err, missing)
		}
		asJSON := string(testkit.Must(json.Marshal([]any{p, missing})))
		requireSays(t, asJSON, `"kind":"trackFile"`, `"sidecars":[]`, `"trackId":"`+sampleImage)
	}
}

func TestOpenRefusals(t *testing.T) {
	for _, path := range []string{t.TempDir(), testkit.Repo("samples", "chapters.xml")} {
		if _, err := Open(path, Options{}, imf.Env{}); !errors.Is(err, ErrNotPackage) {
			t.Errorf("%s: got %v", path, err)
		}
		if _, err := Open(copySample(t), Options{With: []string{path}}, imf.Env{}); !errors.Is(err, ErrNotPackage) {
			t.Errorf("with %s: got %v", path, err)
		}
	}
	dir := copySample(t)
	testkit.NoError(t, os.Remove(filepath.Join(dir, "CPL.xml")))
	_, err := mustOpen(t, dir, Options{}).CPL(imf.Env{})
	refused(t, err, "no CPL that can be read", "CPL.xml")

	testkit.NoError(t, os.Truncate(filepath.Join(dir, assetMapName), source.MaxText+1))
	_, err = Open(dir, Options{}, imf.Env{})
	refused(t, err, "past the limit")
}

func TestOpenForgives(t *testing.T) {
	dir := copySample(t)
	rewrite(t, dir, "PKL.xml", "<Issuer>.*</Issuer>", "")
	env, found := newEnv()
	testkit.Must(Open(dir, Options{}, env)).Close()
	finding(t, found, rule.PackageForgiven, "PKL.xml", "no Issuer")

	rewrite(t, dir, assetMapName, "</AssetMap>", "")
	env, found = newEnv()
	p := testkit.Must(Open(filepath.Join(dir, "CPL.xml"), Options{}, env))
	defer p.Close()
	finding(t, found, rule.PackageForgiven, "left unread")
	requireValid(t, testkit.Must(p.Add(t.Context(), eventsAt("25 1"), AddOptions{}, newDir(t), env)).Dir)
}

func TestChoiceOfCPL(t *testing.T) {
	const twin = "urn:uuid:34cb0000-0000-4000-8000-000000000002"
	dir := copySample(t)
	addAsset(t, dir, listed{id: twin, path: "twin.xml", mimeType: typeXML},
		strings.Replace(readText(filepath.Join(dir, "CPL.xml")), sampleCPL, twin, 1))

	err := tryAdd(t, dir, eventsAt("25 1"), AddOptions{}, newDir(t))
	refused(t, err, "option CPL", sampleCPL[9:], twin[9:], "twin.xml", "The Lighthouse")
	if !errors.Is(err, ErrSeveralCPLs) {
		t.Errorf("got %v", err)
	}
	_, _, err = tryConform(t, copySample(t), dir, ConformOptions{}, newDir(t))
	refused(t, err, "option FromCPL", twin[9:])
	if !errors.Is(err, ErrSeveralCPLs) {
		t.Errorf("got %v", err)
	}
	for _, ref := range []string{
		twin, strings.ToUpper(twin[9:]), "34cb0", "twin.xml", "./twin.xml", filepath.Join(dir, "twin.xml"),
	} {
		if got := testkit.Must(mustOpen(t, dir, Options{CPL: ref}).CPL(imf.Env{})).ID; got.String() != twin {
			t.Errorf("%s chose %s", ref, got)
		}
	}
	for ref, says := range map[string]string{"34cb": "give more", "third.xml": "twin.xml"} {
		_, err := Open(dir, Options{CPL: ref}, imf.Env{})
		refused(t, err, says)
	}
}

func TestNothingLeadsOutOfThePackage(t *testing.T) {
	outside := filepath.Dir(copySample(t))
	secret := filepath.Join(outside, "package", "CPL.xml")
	for _, path := range []string{
		secret, "file://" + secret, "../other/CPL.xml", `..\other\CPL.xml`, "a/../../other/CPL.xml",
		"%2E%2E/other/CPL.xml", "C:/CPL.xml", "link.xml", "folder/CPL.xml", ".",
	} {
		dir := filepath.Join(t.TempDir(), "package")
		testkit.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Dir(secret))))
		writeText(t, filepath.Join(dir, "..", "other", "CPL.xml"), readText(secret))
		symlink(t, filepath.Join("..", "other", "CPL.xml"), filepath.Join(dir, "link.xml"))
		symlink(t, filepath.Dir(secret), filepath.Join(dir, "folder"))
		rewrite(t, dir, assetMapName, "CPL.xml", path)
		p := mustOpen(t, dir, Options{})
		_, err := p.OpenAsset(testkit.Must(imf.ParseID(sampleCPL)))
		if !errors.Is(err, ErrMissing) || len(p.Playlists) > 0 {
			t.Errorf("%s was followed: %v", path, err)
		}
		s, found := checked(t, dir, CheckOptions{})
		if s.Hashed > 0 || !strings.Contains(fmt.Sprint(*found), "error:") {
			t.Errorf("%s: got %+v and %v", path, s, *found)
		}
	}
}

func TestPathsAsToolsWriteThem(t *testing.T) {
	for path, file := range map[string]string{
		"./CPL.xml": "CPL.xml", `xml\CPL.xml`: "xml/CPL.xml", "My%20CPL.xml": "My CPL.xml", "100%25.xml": "100%25.xml",
		"50% é.xml": "50% é.xml", "\n CPL.xml\n": "CPL.xml",
	} {
		dir := copySample(t)
		s := readText(filepath.Join(dir, "CPL.xml"))
		testkit.NoError(t, os.Remove(filepath.Join(dir, "CPL.xml")))
		writeText(t, filepath.Join(dir, file), s)
		rewrite(t, dir, assetMapName, "CPL.xml", path)
		if got := mustOpen(t, dir, Options{}).Playlists; len(got) != 1 || got[0].Path != file {
			t.Errorf("%q: got %v", path, got)
		}
		mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
		requireValid(t, dir)
	}
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	want := mustOpen(t, samplePackage, Options{}).Assets[1]
	for name, save := range map[string]func(string) string{
		"BOM":  func(s string) string { return "\ufeff" + s },
		"CRLF": func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"comments": func(s string) string {
			return strings.NewReplacer("<Id>urn:", "<Id> urn<!-- c -->:", "<Hash>l7", "<Hash><![CDATA[l]]>7\n",
				"cbe5fb", "CBE5FB").Replace(s)
		},
		"UTF-16": func(s string) string {
			var b []byte
			for _, u := range utf16.Encode([]rune("\ufeff" + s)) {
				b = append(b, byte(u), byte(u>>8))
			}
			return string(b)
		},
	} {
		dir := copySample(t)
		for _, file := range []string{assetMapName, "PKL.xml"} {
			writeText(t, filepath.Join(dir, file), save(readText(filepath.Join(dir, file))))
		}
		if got := mustOpen(t, dir, Options{}).Assets[1]; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
		mustAdd(t, dir, eventsAt("25 1"), AddOptions{}, inPlace)
		requireValid(t, dir)
	}
}
