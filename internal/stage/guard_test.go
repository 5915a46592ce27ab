package stage

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

// folderOf returns a new folder with these files.
func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	root := t.TempDir()
	for name, content := range files {
		path := filepath.Join(root, name)
		wantErr(t, os.MkdirAll(filepath.Dir(path), 0o777), nil)
		wantErr(t, os.WriteFile(path, []byte(content), 0o666), nil)
	}
	return root
}

func assetMap(paths ...string) string {
	s := `<a:AssetMap xmlns:a="http://www.smpte-ra.org/schemas/429-9/2007/AM"><a:AssetList>`
	for _, p := range paths {
		s += "<a:Asset><a:ChunkList><a:Chunk><a:Path>" + p + "</a:Path></a:Chunk></a:ChunkList></a:Asset>"
	}
	return s + "</a:AssetList></a:AssetMap>"
}

func TestFilesOfAPackageAreNeverReplaced(t *testing.T) {
	listed := []string{"CPL.xml", `video\reel 1\a.mxf`, "a%20b.xml", "Caf\u00e9.xml", "UPPER.XML", "link.xml"}
	root := folderOf(t, map[string]string{
		"p/ASSETMAP.xml": assetMap(listed...),
		"p/CPL.xml":      "", "p/video/reel 1/a.mxf": "", "p/a b.xml": "", "p/Cafe\u0301.xml": "", "p/upper.xml": "",
		"p/linked.xml": "", "p/report.html": "", "p/video/CPL.xml": "",
		"old/ASSETMAP":     assetMap(),
		"cut/ASSETMAP.xml": assetMap("a.mxf")[:170], "cut/a.mxf": "", "cut/report.html": "",
	})
	protected := []string{
		"p/ASSETMAP.xml", "p/assetmap.XML", "p/CPL.xml", "p/video/../CPL.xml", "p/video/reel 1/a.mxf", "p/a b.xml",
		"p/Cafe\u0301.xml", "p/upper.xml", "old/ASSETMAP", "old/ASSETMAP.xml", "cut/a.mxf",
	}
	linked := os.Symlink("linked.xml", filepath.Join(root, "p", "link.xml")) == nil
	if linked {
		wantErr(t, os.Symlink(filepath.Join("p", "video", "reel 1"), filepath.Join(root, "reel")), nil)
		protected = append(protected, "p/linked.xml", "reel/a.mxf")
	}
	t.Chdir(filepath.Join(root, "p", "video"))
	for _, name := range protected {
		for _, path := range []string{root + "/" + name, "../../" + name} {
			dir, base := filepath.Split(path)
			for _, err := range []error{
				File(path, true, writes("new", nil)),
				File(path, false, writes("new", nil)),
				fill(dir, true, imf.Env{}, "new", nil, base),
			} {
				wantErr(t, err, fs.ErrExist)
				if !strings.Contains(err.Error(), "package") || imf.Explain(err).Option != "" {
					t.Errorf("%s: %v", path, err)
				}
			}
		}
	}
	for _, name := range []string{"p/report.html", "p/video/CPL.xml", "p/video/ASSETMAP.xml", "cut/report.html"} {
		wantErr(t, File(filepath.Join(root, name), true, writes("new", nil)), nil)
	}
}

func TestFileThatAnotherPackageListsIsShared(t *testing.T) {
	root := folderOf(t, map[string]string{
		"ASSETMAP.xml":         assetMap("out/above"),
		"out/ASSETMAP.xml":     assetMap("above", "own", "sub/own", "sub/below"),
		"out/sub/ASSETMAP.xml": assetMap("below"),
	})
	out, err := NewOutput(nil, filepath.Join(root, "out"), true)
	wantErr(t, err, nil)
	got := out.Unshared([]string{"above", "own", "sub/own", "sub/below"})
	if strings.Join(got, " ") != "own sub/own" {
		t.Errorf("got %q", got)
	}
}
