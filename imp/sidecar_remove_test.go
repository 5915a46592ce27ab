package imp

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func tryRemove(t *testing.T, dir, name string, out Output) (*Result, error) {
	return mustOpen(t, dir, Options{}).Remove(t.Context(), name, out, imf.Env{})
}

func pdfNamed(name string) Attachment {
	return Attachment{Source: imf.NewSource(name, []byte("%PDF-1.7\n"))}
}

func TestRemoveTakesOutWhateverSidecarPutIn(t *testing.T) {
	const opl = `<OutputProfileList xmlns="http://www.smpte-ra.org/schemas/2067-100/2014"><Id>` + otherID +
		`</Id><CompositionPlaylistId>` + sampleCPL + `</CompositionPlaylistId></OutputProfileList>`
	trackFile := readText(oneFile(t, withChapters(t), "*.mxf"))
	for name, content := range map[string]string{
		"camera.mxf":  readText(testkit.Repo("samples", "camera.mxf")),
		"wrapped.mxf": trackFile,
		"report.pdf":  "%PDF-1.7\n",
		"profile.xml": opl,
	} {
		t.Run(name, func(t *testing.T) {
			file := Attachment{Source: imf.NewSource(name, []byte(content)), AsIs: true}
			want := []string{"other.pdf application/pdf"}

			beside := mustAttach(t, copySample(t), SidecarOptions{}, newDir(t), file, pdfNamed("other.pdf")).Dir
			copied := testkit.Must(tryRemove(t, beside, strings.ToUpper(stem(name)), newDir(t))).Dir
			requireValid(t, copied)
			if got := sidecarsOf(t, copied); !slices.Equal(got, want) || snapshot(t, copied)[name] != "" {
				t.Errorf("the copy has %q, or the file", got)
			}

			dir := copySample(t)
			assets := len(requireWhole(t, dir))
			mustAttach(t, dir, SidecarOptions{}, inPlace, file)
			r := testkit.Must(tryRemove(t, dir, name, inPlace))
			if left := requireValid(t, dir); len(left) != assets || !slices.Equal(r.Detached, []string{name}) {
				t.Errorf("got %+v, and the package lists %v", r, left)
			}
			kept, unlisted := r.Backup, []string(nil)
			if hasExtension(name, ".mxf") {
				kept, unlisted = dir, []string{name}
			}
			if readText(filepath.Join(kept, name)) != content || !slices.Equal(r.Unlisted, unlisted) {
				t.Errorf("the file is not in %s, or %q are unlisted", kept, r.Unlisted)
			}
		})
	}
}

func TestRemoveDoesNotGuessAtASidecar(t *testing.T) {
	dir := copySample(t)
	list := Attachment{Source: sampleInput(t, "chapters.csv"), Options: format.Options{Dir: testkit.Repo("samples")}}
	r := mustAttach(t, dir, SidecarOptions{}, inPlace,
		pdfNamed("qc.pdf"), pdfNamed("qc.bin"), pdfNamed("chapters.pdf"), list)
	id := r.Written[0].ID.Bare()
	before := snapshot(t, dir)
	for name, says := range map[string]string{
		"qc":       "names 2 sidecars",
		id[:8]:     "names no track",
		"dusk.png": `used by the events of "chapters.xml"`,
	} {
		_, err := tryRemove(t, dir, name, inPlace)
		refused(t, err, says)
		requireSame(t, dir, before)
	}
	testkit.Must(tryRemove(t, dir, id, inPlace))
	testkit.Must(tryRemove(t, dir, "chapters", inPlace)) // the events go first
	want := []string{"qc.bin application/pdf", "chapters.pdf application/pdf"}
	if got := sidecarsOf(t, dir); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRemoveOnlyUntiesASidecarThatACPLPlays(t *testing.T) {
	dir := withChapters(t)
	played := eventsTracks(t, dir)[0].Resources[0].TrackFileID.String()
	mustAttach(t, dir, SidecarOptions{}, inPlace, pdfNamed("qc.pdf"))
	relist(t, dir, func() { rewrite(t, dir, "SCM_*", `(<SidecarAsset>\s*<Id>)[^<]*`, "${1}"+played) })

	copied := testkit.Must(tryRemove(t, dir, played, newDir(t))).Dir
	testkit.Must(tryRemove(t, dir, played, inPlace))
	for _, result := range []string{copied, dir} {
		if requireValid(t, result)[played] == "" || sidecarsOf(t, result) != nil {
			t.Errorf("%s has lost the track file, or has the sidecars %q", result, sidecarsOf(t, result))
		}
	}
}
