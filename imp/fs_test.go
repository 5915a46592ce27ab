package imp

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

type countingReader struct {
	data io.ReaderAt
	read atomic.Int64
}

func (c *countingReader) ReadAt(p []byte, offset int64) (int, error) {
	c.read.Add(int64(len(p)))
	return c.data.ReadAt(p, offset)
}

func zipOf(t *testing.T, dir string) (fs.FS, *countingReader) {
	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	testkit.NoError(t, w.AddFS(os.DirFS(dir)))
	testkit.NoError(t, w.Close())
	counter := &countingReader{data: bytes.NewReader(buf.Bytes())}
	return testkit.Must(zip.NewReader(counter, int64(buf.Len()))), counter
}

func TestCheckOfAZipReadsOnlyWhatItNeeds(t *testing.T) {
	const pictureSize, headersSize, statusByte = 8 << 20, 1 << 20, 14
	for name, status := range map[string]byte{"closed header": 4, "open header": 1} {
		t.Run(name, func(t *testing.T) {
			picture := make([]byte, pictureSize)
			rand.NewChaCha8([32]byte{}).Read(picture)
			copy(picture, readText(testkit.Repo("samples", "camera.mxf")))
			picture[statusByte] = status
			dir := copySample(t)
			relist(t, dir, func() { writeText(t, filepath.Join(dir, "picture.mxf"), string(picture)) },
				listed{id: sampleImage, path: "picture.mxf", mimeType: typeMXF})
			archive, counter := zipOf(t, dir)
			t.Setenv("TMPDIR", filepath.Join(dir, "absent"))

			for noHashes, limit := range map[bool]int64{true: headersSize, false: pictureSize + headersSize} {
				opt := CheckOptions{NoHashes: noHashes}
				env, want := newEnv()
				onDisk := testkit.Must(Check(t.Context(), dir, opt, env))
				env, found := newEnv()
				counter.read.Store(0)
				inZip := testkit.Must(CheckFS(t.Context(), imf.Folder{FS: archive, Name: dir}, ".", opt, env))
				if inZip != onDisk || !slices.Equal(*found, *want) {
					t.Errorf("got %+v and %v, but on disk %+v and %v", inZip, *found, onDisk, *want)
				}
				if read := counter.read.Load(); read > limit {
					t.Errorf("NoHashes %t: read %d bytes, want at most %d", noHashes, read, limit)
				}
			}
		})
	}
}

func TestWithFolders(t *testing.T) {
	original := withChapters(t)
	archive, _ := zipOf(t, filepath.Dir(original))
	with := []imf.Folder{{FS: archive, Dir: "out", Name: "s3://bucket/ov/"}}
	track := eventsTracks(t, original)[0].Resources[0].TrackFileID

	f := testkit.Must(mustOpen(t, copySample(t), Options{WithFolders: with}).OpenAsset(track))
	defer f.Close()
	if want := "s3://bucket/ov/TimedEvents_" + track.Bare() + ".mxf"; f.Name != want {
		t.Errorf("the file is called %s, want %s", f.Name, want)
	}

	lone := filepath.Join(t.TempDir(), "CPL.xml")
	writeText(t, lone, readText(oneFile(t, original, "CPL_*.xml")))
	env, found := newEnv()
	summary := testkit.Must(Check(t.Context(), lone, CheckOptions{WithFolders: with}, env))
	absent := finding(t, found, rule.PackageTrackFileAbsent)
	if summary.TrackFiles != 1 || strings.Contains(absent.Message, track.Bare()) {
		t.Errorf("got %+v and %v", summary, *found)
	}
}

// A loggingSink notes its calls, and fails the one numbered failAt.
type loggingSink struct {
	calls  []string
	failAt int
}

var errSink = errors.New("the sink is full")

func (s *loggingSink) note(call string) error {
	s.calls = append(s.calls, call)
	if len(s.calls) == s.failAt {
		return errSink
	}
	return nil
}

func (s *loggingSink) Write(name string, content func(io.Writer) error) error {
	return errors.Join(content(io.Discard), s.note(name))
}
func (s *loggingSink) Commit(imf.Env) error { return s.note("commit") }
func (s *loggingSink) Abort()               { s.note("abort") }

func TestSinkIsCommittedOrAborted(t *testing.T) {
	p := mustOpen(t, samplePackage, Options{})
	add := func(out Output) error {
		_, err := p.Add(t.Context(), sampleInput(t, "chapters.xml"), AddOptions{}, out, imf.Env{})
		return err
	}
	whole := new(loggingSink)
	testkit.NoError(t, add(Output{Sink: whole}))
	if len(whole.calls) != 5 || !slices.Equal(whole.calls[3:], []string{assetMapName, "commit"}) {
		t.Errorf("got %q", whole.calls)
	}
	for n := 1; n <= len(whole.calls); n++ {
		sink := &loggingSink{failAt: n}
		err := add(Output{Sink: sink})
		if !errors.Is(err, errSink) || !slices.Equal(sink.calls[n:], []string{"abort"}) {
			t.Errorf("failing call %d: %v after %q", n, err, sink.calls)
		}
	}
	untouched := new(loggingSink)
	testkit.NoError(t, add(Output{Sink: untouched, DryRun: true}))
	refused(t, add(Output{Sink: untouched, InPlace: true}), "not both")
	if len(untouched.calls) > 0 {
		t.Errorf("got %q", untouched.calls)
	}
}

func TestCorpusInAZipChecksAsOnDisk(t *testing.T) {
	for _, dir := range testkit.Glob(t, "imp/*") {
		if !testkit.Must(os.Stat(dir)).IsDir() {
			continue
		}
		archive, _ := zipOf(t, dir)
		env, want := newEnv()
		onDisk := testkit.Must(Check(t.Context(), dir, CheckOptions{}, env))
		env, found := newEnv()
		inZip := testkit.Must(CheckFS(t.Context(), imf.Folder{FS: archive, Name: dir}, ".", CheckOptions{}, env))
		if inZip != onDisk || !slices.Equal(*found, *want) {
			t.Errorf("got %+v and %v, but on disk %+v and %v", inZip, *found, onDisk, *want)
		}
	}
}
