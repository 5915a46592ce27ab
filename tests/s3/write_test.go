package s3

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/s3fs"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

func newSink(t *testing.T, force bool) imf.Sink {
	t.Helper()
	sink, err := newClient(t, t.Context()).Sink(root+"out", s3fs.SinkOptions{Force: force})
	testkit.NoError(t, err)
	return sink
}

func write(sink imf.Sink, name string, data []byte) error {
	return sink.Write(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func openUploads(t *testing.T, s *s3test.Server) int {
	t.Helper()
	response, err := s.Client().Get(s.URL + "/" + s3test.Bucket + "?uploads")
	testkit.NoError(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	testkit.NoError(t, err)
	return strings.Count(string(body), "<UploadId>")
}

func TestLargeFileGoesInPartsAndAppearsAtCommit(t *testing.T) {
	s := startServer(t)
	large := noise(17 * mib)
	sink := newSink(t, false)
	testkit.NoError(t, write(sink, "large é.mxf", large))
	testkit.NoError(t, write(sink, "empty", nil))
	testkit.NoError(t, write(sink, "ASSETMAP.xml", []byte("map")))
	if early := s.Objects("out"); len(early) > 0 {
		t.Errorf("%d objects before Commit", len(early))
	}
	testkit.NoError(t, sink.Commit(imf.Env{}))
	want := map[string]string{"large é.mxf": string(large), "empty": "", "ASSETMAP.xml": "map"}
	if !maps.Equal(s.Objects("out"), want) {
		t.Error("the objects are not what was written")
	}
	requests, _ := s.TakeRequests()
	parts := 0
	for _, r := range requests {
		parts += strings.Count(r.Query, "partNumber=")
	}
	if last := requests[len(requests)-1]; parts != 3 || last.Key != "out/ASSETMAP.xml" {
		t.Errorf("got %d parts, and last %v", parts, last)
	}
}

func TestFailedPartLeavesNoUpload(t *testing.T) {
	s := startServer(t)
	s.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		if r.URL.Query().Get("partNumber") == "2" {
			io.Copy(io.Discard, r.Body)
			s3test.Fail(w, http.StatusInternalServerError, "InternalError")
			return
		}
		store.ServeHTTP(w, r)
	})
	sink := newSink(t, false)
	err := write(sink, "large", make([]byte, 9*mib))
	before := openUploads(t, s)
	stage.Abort(sink, imf.Env{OnFinding: func(f imf.Finding) { t.Errorf("got %s", f) }})
	after := openUploads(t, s)
	if err == nil || before != 1 || after != 0 || len(s.Objects("out")) > 0 {
		t.Errorf("got %v, with %d uploads and then %d", err, before, after)
	}
}

func TestAnothersObjectIsNeverReplaced(t *testing.T) {
	for _, size := range []int{10, 9 * mib} {
		for _, force := range []bool{false, true} {
			s := startServer(t)
			wantErr := fs.ErrExist
			if force {
				s.Put("out/b", []byte("old"))
				wantErr = s3fs.ErrChanged
			}
			sink := newSink(t, force)
			testkit.NoError(t, write(sink, "a", []byte("ours")))
			testkit.NoError(t, write(sink, "b", make([]byte, size)))
			s.Put("out/b", []byte("theirs"))
			err := sink.Commit(imf.Env{})
			sink.Abort()
			left := s.Objects("out")
			isClean := maps.Equal(left, map[string]string{"b": "theirs"}) && openUploads(t, s) == 0
			if !errors.Is(err, wantErr) || !isClean {
				t.Errorf("%d bytes, force %t: got %v, and left %.20q", size, force, err, left)
			}
		}
	}
}

func TestFailedCommitPutsBackWhatItReplaced(t *testing.T) {
	s := startServer(t)
	s.Put("out/a b+é", []byte("old"))
	if err := write(newSink(t, false), "a b+é", nil); !errors.Is(err, fs.ErrExist) {
		t.Errorf("without Force: got %v", err)
	}
	sink := newSink(t, true)
	testkit.NoError(t, write(sink, "a b+é", []byte("new")))
	testkit.NoError(t, write(sink, "last", []byte("new")))
	s.Put("out/last", []byte("theirs"))
	err := sink.Commit(imf.Env{})
	sink.Abort()
	if left := s.Objects("out"); err == nil || !maps.Equal(left, map[string]string{"a b+é": "old", "last": "theirs"}) {
		t.Errorf("got %v, and left %q", err, left)
	}
}

func TestClearingUpGoesOnPastAnObjectThatStays(t *testing.T) {
	s := startServer(t)
	sink := newSink(t, false)
	for i := range 40 {
		testkit.NoError(t, write(sink, fmt.Sprint(i), nil))
	}
	testkit.NoError(t, write(sink, "last", nil))
	s.Put("out/last", []byte("theirs"))
	s.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		if r.Method == http.MethodDelete && s3test.KeyOf(r) == "out/0" {
			s3test.Fail(w, http.StatusForbidden, "AccessDenied")
			return
		}
		store.ServeHTTP(w, r)
	})
	err := sink.Commit(imf.Env{})
	sink.Abort()
	if !errors.Is(err, fs.ErrExist) || !errors.Is(err, s3fs.ErrNotCleared) {
		t.Errorf("got %v", err)
	}
	if left := s.Objects("out"); !maps.Equal(left, map[string]string{"0": "", "last": "theirs"}) {
		t.Errorf("left %q", left)
	}
}

func TestInterruptedProgramTellsOfWhatItLeft(t *testing.T) {
	u := newUser(t)
	cmd := u.command("add samples/package samples/chapters.csv -o @out")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	started := make(chan struct{})
	interrupt := sync.OnceFunc(func() {
		<-started
		cmd.Process.Signal(os.Interrupt)
	})
	u.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		isPut := r.Method == http.MethodPut
		if isPut {
			interrupt()
		}
		// The ASSETMAP is refused, so that the edit fails even if the signal is slow.
		if r.Method == http.MethodDelete || isPut && s3test.KeyOf(r) == "out/ASSETMAP.xml" {
			s3test.Fail(w, http.StatusForbidden, "AccessDenied")
			return
		}
		store.ServeHTTP(w, r)
	})
	testkit.NoError(t, cmd.Start())
	close(started)
	if err := cmd.Wait(); err == nil || !strings.Contains(stderr.String(), "what is left in "+root+"out") {
		t.Errorf("got %v: %s", err, &stderr)
	}
}

// add makes a supplemental package in vf, with ids that follow from seed.
func add(t *testing.T, ctx context.Context, seed string) error {
	c := newClient(t, ctx)
	env, _ := testkit.Env(seed)
	p, err := imp.OpenFS(folder(t, c, "ov"), ".", imp.Options{}, env)
	if err != nil {
		return err
	}
	defer p.Close()
	out := imp.Output{Dir: root + "vf", Force: true}
	out.Sink, err = c.Sink(out.Dir, s3fs.SinkOptions{Force: true})
	if err != nil {
		return err
	}
	_, err = p.Add(ctx, testkit.Source(t, sample("chapters.csv")), imp.AddOptions{}, out, env)
	return err
}

// A mishap befalls one request of an edit.
type mishap struct {
	name    string
	lasting bool // every later request meets it too
	carried bool // the store carries the request out, and only the answer is lost
	cancels bool // the user presses Ctrl-C
}

// hook lets the nth request meet the mishap, in each of its attempts.
func (m mishap) hook(n int, cancel func(), happened *bool) s3test.Hook {
	var mu sync.Mutex
	var seen int
	var victim string
	return func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		mu.Lock()
		id := r.Header.Get("Amz-Sdk-Invocation-Id")
		seen++
		if seen == n {
			victim, *happened = id, true
		}
		isHit := id == victim || m.lasting && seen > n
		mu.Unlock()
		switch {
		case !isHit:
			store.ServeHTTP(w, r)
		case m.cancels:
			cancel()
			store.ServeHTTP(w, r)
		case m.carried && id == victim:
			store.ServeHTTP(httptest.NewRecorder(), r)
			panic(http.ErrAbortHandler)
		default:
			s3test.Fail(w, http.StatusInternalServerError, "InternalError")
		}
	}
}

func holdsAll(objects, wanted map[string]string) bool {
	for name, content := range wanted {
		if objects[name] != content {
			return false
		}
	}
	return true
}

func TestEachRequestOfAnEditFails(t *testing.T) {
	s := startServer(t)
	s.PutFolder("ov", sample("package"))
	testkit.NoError(t, add(t, t.Context(), "first"))
	earlier := s.Objects("vf")

	for _, before := range []map[string]string{{}, earlier} {
		reset := func() {
			s.SetHook(nil)
			s.Replace("vf", before)
		}
		reset()
		testkit.NoError(t, add(t, t.Context(), "second"))
		whole := s.Objects("vf")
		for _, m := range []mishap{
			{name: "refused"},
			{name: "answer lost", carried: true},
			{name: "store gone", lasting: true},
			{name: "answer lost and store gone", carried: true, lasting: true},
			{name: "interrupted", cancels: true},
		} {
			t.Run(fmt.Sprintf("%s over %d objects", m.name, len(before)), func(t *testing.T) {
				for n, happened := 1, true; happened; n++ {
					reset()
					happened = false
					ctx, cancel := context.WithCancel(t.Context())
					s.SetHook(m.hook(n, cancel, &happened))
					err := add(t, ctx, "second")
					cancel()
					left := s.Objects("vf")
					isSound := maps.Equal(left, before)
					switch {
					case err == nil:
						isSound = holdsAll(left, whole)
					case m.lasting: // nothing can be cleared up, but any ASSETMAP has all that it lists
						hasOldMap := left["ASSETMAP.xml"] == before["ASSETMAP.xml"]
						isSound = holdsAll(left, whole) || hasOldMap && holdsAll(left, before)
					}
					if !isSound || !happened && (err != nil || n < 10) {
						t.Errorf("request %d: got %v, and left %q", n, err, slices.Sorted(maps.Keys(left)))
					}
				}
			})
		}
	}
}
