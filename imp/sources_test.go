package imp

import (
	"fmt"
	"io/fs"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

var ntsc = imf.Rate{Num: 30000, Den: 1001}

// reelStarts are first timecodes from which a short file meets a dropped minute,
// a tenth minute and midnight.
var reelStarts = map[string]string{
	"dropped": "01:00:59;10", "tenth": "02:09:59;15", "midnight": "23:59:59;12", "plain": "23:59:59:05",
}

// reelFrames is more than cpltest.RandomCut plays of a file.
const reelFrames = 120

// labelAfter counts frames on from a label of base 30, one at a time.
func labelAfter(start string, frames int64) string {
	var h, m, s, f int
	var separator rune
	fmt.Sscanf(start, "%d:%d:%d%c%d", &h, &m, &s, &separator, &f)
	for range frames {
		f++
		s, f = s+f/30, f%30
		m, s = m+s/60, s%60
		h, m = (h+m/60)%24, m%60
		if separator == ';' && f == 0 && s == 0 && m%10 != 0 {
			f = 2
		}
	}
	return fmt.Sprintf("%02d:%02d:%02d%c%02d", h, m, s, separator, f)
}

// writeReels has FFmpeg write a package of picture files, and returns its folder.
func writeReels(t *testing.T) string {
	dir := t.TempDir()
	args := []string{"-v", "error", "-f", "lavfi", "-i", "color=size=32x32:rate=30000/1001"}
	var reels []listed
	for name, start := range reelStarts {
		args = append(args, "-frames:v", fmt.Sprint(reelFrames), "-c:v", "mpeg2video", "-timecode", start, name+".mxf")
		reels = append(reels, listed{id: cpltest.ID(name).String(), path: name + ".mxf", mimeType: typeMXF})
	}
	cmd := exec.Command(testkit.Tool(t, "ffmpeg"), args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("ffmpeg: %v\n%s", err, out)
	}
	writeLists(t, dir, reels)
	return dir
}

// labelsByFrame returns the label of each frame of a composition, or "".
func labelsByFrame(t *testing.T, doc *simplescheme.Document, frames int) []string {
	t.Helper()
	labels := make([]string, frames)
	for e, err := range doc.All() {
		testkit.NoError(t, err)
		start, end := testkit.Must(e.Start.Int64()), testkit.Must(e.End.Int64())
		for frame := start; frame < end; frame++ {
			labels[frame] += testkit.Must(tlcbridge.LabelAt(e, doc.EditRate.Seconds(frame-start)))
		}
	}
	return labels
}

func TestSourceLabelsOfFFmpegFiles(t *testing.T) {
	with := Options{With: []string{writeReels(t)}}
	files := []string{"dropped", "tenth", "midnight", "plain", "absent"}
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 0))
		oldCut, newCut := cpltest.RandomCut(rng, files...), cpltest.RandomCut(rng, files...)
		oldCut = append(oldCut, cpltest.Shots(files[seed%4], 0, reelFrames))
		inOld := map[cpltest.Frame]bool{}
		for _, f := range cpltest.Frames(oldCut) {
			inOld[f] = true
		}
		check := func(what string, doc *simplescheme.Document, cut [][]cpltest.Resource, onlyOld bool) {
			frames := cpltest.Frames(cut)
			for i, got := range labelsByFrame(t, doc, len(frames)) {
				want := ""
				if f := frames[i]; f.File != "absent" && (inOld[f] || !onlyOld) {
					want = labelAfter(reelStarts[f.File], f.N)
				}
				if got != want {
					t.Fatalf("seed %d, %s: frame %d is %v and has the label %q, want %q", seed,
						what, i, frames[i], got, want)
				}
			}
		}

		old := mustOpen(t, loneCut(t, ntsc, oldCut...), with)
		labels := mustEvents(t, old, "image")
		check("the picture", labels, oldCut, false)
		if tracks := testkit.Must(tlcbridge.ToTLC(labels, imf.Env{})); len(tracks) != 1 || tracks[0].EditRate != ntsc {
			t.Errorf("seed %d: the labels make %d TLC tracks at %s", seed, len(tracks), tracks[0].EditRate)
		}

		addition := testkit.Must(old.AddDocument(t.Context(), labels, AddOptions{}, newDir(t), imf.Env{}))
		added := mustOpen(t, addition.Dir, Options{})
		check("the added track", mustEvents(t, added, ""), oldCut, false)

		recut := mustOpen(t, loneCut(t, ntsc, newCut...), Options{})
		result := testkit.Must(recut.Conform(t.Context(), added, ConformOptions{}, newDir(t), imf.Env{}))
		conformed := mustOpen(t, result.Dir, with)
		check("the conformed track", mustEvents(t, conformed, ""), newCut, true)
		check("the new picture", mustEvents(t, conformed, "image"), newCut, false)
	}
}

// labelledReel returns a package whose one picture file, "reel", is only tracks.
func labelledReel(t *testing.T, tracks ...*tlc.Track) string {
	dir := t.TempDir()
	var file strings.Builder
	testkit.NoError(t, tlc.Write(&file, tracks, tlc.MXF, imf.Env{}))
	writeText(t, filepath.Join(dir, "reel.mxf"), file.String())
	writeLists(t, dir, []listed{{id: cpltest.ID("reel").String(), path: "reel.mxf", mimeType: typeMXF}})
	return dir
}

func TestSourceLabelsOfTLC(t *testing.T) {
	pal := rate25
	shot := func(start int64, duration *int64, first int64, name string) tlc.Segment {
		items := []tlc.Item{
			&tlc.BasicTimecode{Dynamic: tlc.Dynamic{Rate: pal}, Start: first, Base: 25}, &tlc.SourceName{Name: name},
		}
		return tlc.Segment{Start: start, Duration: duration, Label: &tlc.Label{Items: items}}
	}
	shots := []tlc.Segment{shot(5, new(int64(10)), 100, "A"), shot(20, nil, 500, "B")}
	reel := labelledReel(t, &tlc.Track{EditRate: pal, Origin: 5, Segments: shots})
	cut := loneCut(t, pal, append(cpltest.Shots("reel", 90, 92, 8, 11), cpltest.Shots("gone", 0, 1)...))

	env, found := newEnv()
	p := mustOpen(t, cut, Options{With: []string{reel}})
	doc := testkit.Must(p.Events(t.Context(), EventsOptions{Track: "image"}, env))
	const want = "00:00:23:00 B|00:00:23:01 B|00:00:04:08 A|00:00:04:09 A||"
	if got := strings.Join(labelsByFrame(t, doc, 6), "|"); got != want {
		t.Errorf("the labels are %s, want %s", got, want)
	}
	finding(t, found, rule.SourcesFileAbsent, cpltest.ID("gone").Bare())
	if len(*found) != 1 {
		t.Errorf("the findings are %v", found.Codes())
	}
	for e := range testkit.Must(doc.At(new(big.Rat))).All() {
		if e.ID != "reel.mxf" {
			t.Errorf("the first event is called %s", e.ID)
		}
	}

	writeText(t, filepath.Join(reel, "reel.mxf"), "this is no MXF")
	_, err := mustOpen(t, cut, Options{With: []string{reel}}).Events(t.Context(), EventsOptions{Track: "image"}, env)
	refused(t, err, "reel.mxf")
}

// A meteredFS counts how often each byte of its MXF files is read.
type meteredFS struct {
	fs.FS
	reads map[string]map[int64]int
}

type meteredFile struct {
	*os.File
	reads map[int64]int
}

func (m meteredFS) Open(name string) (fs.File, error) {
	f, err := m.FS.Open(name)
	if err != nil || m.reads[name] == nil {
		return f, err
	}
	return meteredFile{f.(*os.File), m.reads[name]}, nil
}

func (f meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.File.ReadAt(p, offset)
	for i := range int64(n) {
		f.reads[offset+i]++
	}
	return n, err
}

func TestSourceLabelsReadAFileOnce(t *testing.T) {
	dir := writeReels(t)
	reads := map[int64]int{}
	metered := imf.Folder{FS: meteredFS{os.DirFS(dir), map[string]map[int64]int{"tenth.mxf": reads}}}
	p := mustOpen(t, loneCut(t, ntsc, cpltest.Shots("tenth", 0, 5, 50, 60, 20, 30)),
		Options{WithFolders: []imf.Folder{metered}})
	total := func() (n int) {
		defer clear(reads)
		for _, times := range reads {
			n += times
		}
		return n
	}
	total()
	f := testkit.Must(p.OpenAsset(cpltest.ID("tenth")))
	defer f.Close()
	testkit.Must(mxf.NewReader(f.Source, imf.Env{}))
	once := total()
	mustEvents(t, p, "image")
	if got := total(); got != once || once == 0 || int64(once) > f.Size/4 {
		t.Errorf("%d bytes were read, and one reading of the metadata takes %d", got, once)
	}
}
