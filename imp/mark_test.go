package imp

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// markedEvents has a range over the whole composition and an instant in its middle.
func markedEvents(playlist *cpl.Playlist) *simplescheme.Document {
	event := func(name, kind string, start, end int64) simplescheme.Event {
		fields := markers.Marker{Name: name, Kind: kind}.Fields()
		return simplescheme.Event{ID: name, Start: simplescheme.At(start), End: simplescheme.At(end), Fields: fields}
	}
	middle := playlist.Duration / 2
	return &simplescheme.Document{
		EditRate: playlist.EditRate,
		Events: simplescheme.EventsOf(event("Début", "chapter", 0, playlist.Duration),
			event("Midroll", "break", middle, middle)),
	}
}

// renewedFields matches what every edit changes in a CPL.
var renewedFields = regexp.MustCompile(`(?s)^(.*?)<(\w+:)?Id>[^<]*` +
	`|\s*<(\w+:)?(IssueDate|Creator)\b[^>]*>[^<]*</[^>]*>` +
	`|\s*<(\w+:)?Signer\b.*</(\w+:)?Signature>`)

// eachMarked marks every CPL at paths that takes a track, in a package of its own.
func eachMarked(t *testing.T, paths []string, check func(t *testing.T, source *Package, r *Result)) {
	out := t.TempDir()
	for i, path := range paths {
		for j, playlist := range mustOpen(t, path, Options{}).Playlists {
			if addExceptions[filepath.Base(path)] != "" {
				continue
			}
			t.Run(filepath.Base(path), func(t *testing.T) {
				p := mustOpen(t, path, Options{CPL: playlist.Path})
				to := Output{Dir: filepath.Join(out, fmt.Sprint(i, "-", j))}
				r, err := p.MarkDocument(t.Context(), markedEvents(testkit.Must(p.CPL(imf.Env{}))),
					MarkOptions{}, to, imf.Env{})
				testkit.NoError(t, err)
				check(t, p, r)
			})
		}
	}
}

func TestMarkOnTheCorpus(t *testing.T) {
	var written []string
	joined := 0
	paths := slices.Concat(testkit.Glob(t, "imp/*"), testkit.Glob(t, "cpl/*.xml"))
	eachMarked(t, paths, func(t *testing.T, source *Package, r *Result) {
		written = append(written, writtenXML(r)...)
		before, p := testkit.Must(source.CPL(imf.Env{})), mustOpen(t, r.Dir, Options{})
		events := carried(t, r.Dir, "markers")
		for _, want := range testkit.Must(markedEvents(before).Collect()) {
			if !slices.ContainsFunc(events, func(e simplescheme.Event) bool {
				return e.Summary() == want.ID && e.Start == want.Start && e.End == want.End
			}) {
				t.Errorf("%v is not among %v", want, events)
			}
		}
		_, had := checked(t, filepath.Join(source.Path, source.Playlists[0].Path), CheckOptions{NoHashes: true})
		_, has := checked(t, r.Dir, CheckOptions{})
		for _, f := range *has {
			if f.Severity != imf.SeverityInfo && !slices.Contains(had.Codes(), f.Code) {
				t.Errorf("a fault that the source lacks: %s", f)
			}
		}
		if _, err := before.FindTrack("markers"); err == nil {
			joined++
			return
		}
		removed := testkit.Must(p.Remove(t.Context(), "markers", newDir(t), imf.Env{}))
		after := testkit.Must(mustOpen(t, removed.Dir, Options{}).CPL(imf.Env{}))
		lasting := func(p *cpl.Playlist) string { return renewedFields.ReplaceAllString(string(p.Text()), "$1") }
		if lasting(after) != lasting(before) {
			t.Error("remove did not give the CPL back")
		}
	})
	t.Logf("%d CPLs were marked, of which %d had markers", len(written)/3, joined)
	if len(written) < 3*40 || joined == 0 {
		t.Errorf("only %d files were written, and %d CPLs had markers", len(written), joined)
	}
	requireSchemas(t, written...)
}

func TestFFprobeOpensMarkedCPLs(t *testing.T) {
	ffprobe, opened := testkit.Tool(t, "ffprobe"), 0
	eachMarked(t, testkit.Glob(t, "imp/*"), func(t *testing.T, source *Package, r *Result) {
		if len(source.MissingTrackFiles(testkit.Must(source.CPL(imf.Env{})))) > 0 {
			return
		}
		probe := func(name string) ([]byte, error) {
			maps := filepath.Join(source.Path, source.inv.mapName)
			return exec.Command(ffprobe, "-v", "error", "-f", "imf", "-assetmaps", maps,
				"-show_entries", "stream=codec_name,duration_ts", name).Output()
		}
		want, err := probe(filepath.Join(source.Path, source.Playlists[0].Path))
		if err != nil {
			return // ffprobe cannot read it as it was
		}
		opened++
		if got, err := probe(filepath.Join(r.Dir, r.CPLPath)); err != nil || string(got) != string(want) {
			t.Errorf("ffprobe gave %s (%v), and before %s", got, err, want)
		}
	})
	t.Logf("ffprobe opened %d", opened)
	if opened == 0 {
		testkit.Skip(t, "this ffprobe opens no package of the corpus")
	}
}

// An edit can replace a sidecar and write markers together, as conform must.
func TestOneEditWritesEveryCarrier(t *testing.T) {
	dir := copySample(t)
	p := mustOpen(t, dir, Options{})
	testkit.Must(p.Sidecar(t.Context(), []Attachment{{Source: sampleInput(t, "qc.csv")}},
		SidecarOptions{}, inPlace, imf.Env{}))
	testkit.Must(p.edit(t.Context(), inPlace, imf.Env{}, func(c *change) error {
		testkit.NoError(t, c.detachSidecar(testkit.Must(p.carriersOf(c.playlist).find("qc"))))
		doc := markedEvents(c.playlist)
		doc.ID = c.env.NewID().String()
		testkit.NoError(t, c.attachDocument(doc, "notes.xml", string(simplescheme.XML)))
		return testkit.Must(c.newMarkMaker(imf.Place{}, MarkOptions{})).mark(doc, false)
	}))
	var names []string
	for _, c := range p.Carriers(testkit.Must(p.CPL(imf.Env{}))) {
		names = append(names, c.Name)
	}
	if !slices.Equal(names, []string{"markers", "notes"}) {
		t.Errorf("the carriers are %v", names)
	}
	requireWhole(t, dir)
}
