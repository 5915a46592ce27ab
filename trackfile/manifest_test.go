package trackfile

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

const manifest = `<?xml version="1.0" encoding="UTF-8"?>
<manifest xmlns="http://bbc.co.uk/bmx/timed-events/202403">
  <file path="cues.yaml" mime_type="text/yaml" character_encoding="UTF-8">
    <event_schemes><uri>urn:example:cues</uri><uri>http://example.com/?a&amp;b</uri></event_schemes>
  </file>
  <ancillary_resources>
    <resource path="stills/a.png" mime_type="image/png"/>
    <resource path="note" id="café" mime_type="text/x-note"/>
  </ancillary_resources>
</manifest>
`

func folderWith(t testing.TB, files map[string]string) string {
	dir := t.TempDir()
	for name, data := range files {
		path := filepath.Join(dir, name)
		testkit.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
		testkit.NoError(t, os.WriteFile(path, []byte(data), 0o666))
	}
	return dir
}

func manifestFolder(t testing.TB) string {
	return folderWith(t, map[string]string{"cues.yaml": yamlDocument, "stills/a.png": pngBytes, "note": noteBytes})
}

func listed(resources []imf.Resource) string {
	var lines []string
	for _, res := range resources {
		lines = append(lines, res.ID+" "+res.MIMEType+" "+readResource(res))
	}
	return strings.Join(lines, ", ")
}

func editManifest(old, new string) string { return strings.ReplaceAll(manifest, old, new) }

func TestReadManifest(t *testing.T) {
	dir := manifestFolder(t)
	for name, text := range map[string]string{
		"clean":   manifest,
		"Windows": "\ufeff" + strings.ReplaceAll(editManifest("stills/", `stills\`), "\n", "\r\n"),
		"UTF-16": testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().
			String(manifest)),
		"code page":      editManifest("é", "\xe9"),
		"draft spelling": editManifest("character_encoding", "mime_encoding"),
		"URI on a line":  editManifest("<uri>", "<uri>\n  <!-- which -->\n  "),
		"zero start":     editManifest("<file ", `<file start="00:00:00:00" `),
		"absolute path":  editManifest(`"note"`, `"`+filepath.Join(dir, "note")+`"`),
		"no type":        editManifest(` mime_type="image/png"`, ""),
		"foreign": editManifest("<file ",
			`<x:file xmlns:x="urn:x"/><video_viewports/><file xmlns:y="urn:y" y:path="no" `),
	} {
		t.Run(name, func(t *testing.T) {
			src := imf.NewSource("m.xml", []byte(text))
			m, err := ReadManifest(src, dir, imf.Env{})
			if err != nil || !IsManifest(src) {
				t.Fatal(err)
			}
			defer m.Close()
			want := Descriptor{
				MIMEType: "text/yaml", Encoding: "UTF-8", Schemes: []string{houseScheme, "http://example.com/?a&b"},
			}
			if !reflect.DeepEqual(m.Descriptor, want) || m.Document.Size != int64(len(yamlDocument)) ||
				listed(m.Resources) != "a.png image/png "+pngBytes+", café text/x-note "+noteBytes {
				t.Errorf("got %+v", m.Content)
			}
		})
	}
}

func TestReadManifestRefuses(t *testing.T) {
	dir := manifestFolder(t)
	timing := func(attrs string) string {
		return editManifest("</manifest>", `<timing xmlns="`+timingNamespace+`" `+attrs+"/></manifest>")
	}
	for want, text := range map[string]string{
		"not a Timed Events manifest": editManifest("202403", "2023"),
		"has 0 <file>":                editManifest("file", "files"),
		"has 2 <file>":                editManifest("</file>", "</file><file/>"),
		"m.xml:3:3: <file> has no":    editManifest(`path="cues.yaml"`, ""),
		"correct the path":            editManifest("cues.yaml", "absent"),
		"this is a folder":            editManifest("stills/a.png", "stills"),
		"would shift":                 editManifest("<file ", `<file start="10:00:00:00" `),
		"m.xml:4:20: the scheme":      editManifest("example:cues", "example cues"),
		"m.xml:8:5: two resources":    editManifest("café", "a.png"),
		"not a rate":                  timing(`edit_rate="fast"`),
		"not a positive number":       timing(`duration="0"`),
		"4,095": editManifest("</ancillary_resources>",
			strings.Repeat("<resource/>", MaxResources)+"</ancillary_resources>"),
	} {
		_, err := ReadManifest(imf.NewSource("m.xml", []byte(text)), dir, imf.Env{})
		wantError(t, err, want)
	}
}

func TestParseResource(t *testing.T) {
	t.Chdir(folderWith(t, map[string]string{"in/a.json": "{}", "x=1.png": pngBytes}))
	for spec, want := range map[string]string{
		"in/a.json":       "a.json application/json {}",
		"data=in/a.json":  "data application/json {}",
		"a?b=c=in/a.json": "a?b=c application/json {}",
		"x=1.png":         "x=1.png image/png " + pngBytes,
		"still=x=1.png":   "still image/png " + pngBytes,
	} {
		if got := listed([]imf.Resource{testkit.Must(ParseResource(spec))}); got != want {
			t.Errorf("%s: got %q, want %q", spec, got, want)
		}
	}
	_, err := ParseResource("still=absent.png")
	wantError(t, err, "absent.png: ")
}

func TestDirResources(t *testing.T) {
	dir := folderWith(t, map[string]string{
		"b.txt": "b", "a/c.csv": "c", ".DS_Store": "", ".git/d": "", "a/Thumbs.db": "",
	})
	if got, want := listed(testkit.Must(DirResources(dir))), "a/c.csv text/csv c, b.txt text/plain b"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if os.Symlink("b.txt", filepath.Join(dir, "inside")) != nil {
		return // Windows allows links to few users
	}
	if got := testkit.Must(DirResources(dir)); readResource(got[2]) != "b" {
		t.Errorf("got %+v", got)
	}
	testkit.NoError(t, os.Symlink(filepath.Join(manifestFolder(t), "note"), filepath.Join(dir, "outside")))
	_, err := DirResources(dir)
	wantError(t, err, "leads out of the folder")
}

// FuzzManifest stops short of opening the files, whose names could be anything.
func FuzzManifest(f *testing.F) {
	f.Add(editManifest("</manifest>", `<timing xmlns="`+timingNamespace+`" edit_rate="25/1" duration="9"/></manifest>`))
	f.Fuzz(func(t *testing.T, text string) {
		doc, err := xmldoc.Parse(imf.NewSource("m.xml", []byte(text)), imf.Env{})
		if err != nil {
			return
		}
		for _, file := range children(doc.Root, manifestNamespace, "file") {
			d, err := manifestReader{Document: doc}.descriptor(file)
			if err == nil && (d.Duration < 0 || d.EditRate != imf.Rate{} && !d.EditRate.Valid() ||
				strings.Contains(strings.Join(d.Schemes, ""), " ")) {
				t.Fatalf("took %+v", d)
			}
		}
	})
}
