package s3

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/s3fs"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

func TestFolderIsAFileSystem(t *testing.T) {
	s := startServer(t)
	names := []string{"a b.xml", "a+b.xml", "100%25.txt", "what?#&.txt", "Été/映画 🎬.mxf", "Été/deep/er/x", "tab\there"}
	for _, name := range names {
		s.Put("title one/"+name, []byte(name))
	}
	s.Put("title one/empty", nil)
	s.Put("title one-other/x", []byte("x"))
	dir := folder(t, newClient(t, t.Context()), "title one/")
	for _, name := range names { // before any listing is known
		if data, err := fs.ReadFile(dir, name); err != nil || string(data) != name {
			t.Errorf("%s: got %q, %v", name, data, err)
		}
	}
	testkit.NoError(t, fstest.TestFS(dir, append(names, "empty")...))
	if _, err := dir.Stat("Ét"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the start of a name gave %v", err)
	}
}

func TestEmptyObjectMayMarkAFolder(t *testing.T) {
	s := startServer(t)
	s.Put("title/ov", nil)
	s.Put("title/ov/x", []byte("x"))
	alone, err := folder(t, newClient(t, t.Context()), "title").Stat("ov")
	testkit.NoError(t, err)
	listed, err := folder(t, newClient(t, t.Context()), "title").ReadDir(".")
	if err != nil || !alone.IsDir() || len(listed) != 1 || !listed[0].IsDir() {
		t.Errorf("got %v, %v, %v", alone, listed, err)
	}
}

func TestListingIsPaged(t *testing.T) {
	s := startServer(t)
	for i := range 2100 {
		s.Put(fmt.Sprintf("many/%04d", i), []byte("x"))
	}
	entries, err := folder(t, newClient(t, t.Context()), "many").ReadDir(".")
	requests, _ := s.TakeRequests()
	if err != nil || len(entries) != 2100 || entries[2099].Name() != "2099" || len(requests) != 3 {
		t.Errorf("got %d entries in %d requests, %v", len(entries), len(requests), err)
	}
}

func TestObjectIsReadWithNoRightToList(t *testing.T) {
	s := startServer(t)
	s.Put("in/list.csv", []byte("text"))
	s.SetHook(denyListing)
	data, err := fs.ReadFile(folder(t, newClient(t, t.Context()), "in"), "list.csv")
	if err != nil || string(data) != "text" {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestReadsInAnyOrderGiveTheObjectsBytes(t *testing.T) {
	s := startServer(t)
	data := noise(9*mib + 123)
	s.Put("in/a", data)
	f, err := folder(t, newClient(t, t.Context()), "in").Open("a")
	testkit.NoError(t, err)
	defer f.Close()
	random := rand.New(rand.NewPCG(1, 2))
	offset := 0
	for range 300 {
		if random.IntN(8) == 0 || offset >= len(data) {
			offset = random.IntN(len(data))
		}
		offset = min(max(offset+random.IntN(2000)-1000, 0), len(data))
		got := make([]byte, 1+random.IntN(1<<random.IntN(22)))
		n, err := f.(io.ReaderAt).ReadAt(got, int64(offset))
		want := data[offset:min(offset+len(got), len(data))]
		if !bytes.Equal(got[:n], want) || (err == io.EOF) != (n < len(got)) {
			t.Fatalf("%d bytes at %d: got %d, %v", len(got), offset, n, err)
		}
		offset += n
	}
}

func TestLongReadSurvivesThrottlingAndCutBodies(t *testing.T) {
	s := startServer(t)
	data := noise(7 * mib)
	s.Put("in/a", data)
	var throttled, cut atomic.Int64
	s.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		if isFirstAttempt(r) {
			throttled.Add(1)
			s3test.Fail(w, http.StatusServiceUnavailable, "SlowDown")
			return
		}
		cut.Add(1)
		store.ServeHTTP(s3test.Cut(w, 300_000), r)
	})
	got, err := fs.ReadFile(folder(t, newClient(t, t.Context()), "in"), "a")
	if err != nil || !bytes.Equal(got, data) {
		t.Fatalf("got %d bytes, %v", len(got), err)
	}
	_, sent := s.TakeRequests()
	if throttled.Load() < 20 || cut.Load() < 20 || sent > int64(len(data))+10_000 {
		t.Errorf("%d throttled, %d cut, and %d bytes sent for %d", throttled.Load(), cut.Load(), sent, len(data))
	}
}

func TestObjectThatChangesIsAnError(t *testing.T) {
	for _, storeHonoursIfMatch := range []bool{true, false} {
		s := startServer(t)
		s.Put("in/a", noise(mib))
		s.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			if isObjectRead(r) && r.Header.Get("If-Match") == "" {
				t.Error("a read has no If-Match")
			}
			if !storeHonoursIfMatch {
				r.Header.Del("If-Match")
			}
			store.ServeHTTP(w, r)
		})
		c := newClient(t, t.Context())
		f, err := folder(t, c, "in").Open("a")
		testkit.NoError(t, err)
		s.Put("in/a", make([]byte, mib))
		_, err = io.ReadAll(f)
		if !errors.Is(err, s3fs.ErrChanged) || !errors.Is(c.Err(), s3fs.ErrChanged) {
			t.Fatalf("got %v and %v", err, c.Err())
		}
		if !strings.Contains(err.Error(), root+"in/a") {
			t.Errorf("%q does not name the object", err)
		}
	}
}

func TestBadAnswersToAReadAreErrors(t *testing.T) {
	for want, hook := range map[string]s3test.Hook{
		"did not send the range": func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			r.Header.Del("Range")
			store.ServeHTTP(w, r)
		},
		"connection to the store": func(w http.ResponseWriter, r *http.Request, store http.Handler) {
			store.ServeHTTP(s3test.Cut(w, 0), r)
		},
		"too busy": failAll(http.StatusServiceUnavailable, "SlowDown"),
	} {
		s := startServer(t)
		s.Put("in/a", noise(mib))
		f, err := folder(t, newClient(t, t.Context()), "in").Open("a")
		testkit.NoError(t, err)
		s.SetHook(hook)
		_, err = f.(io.ReaderAt).ReadAt(make([]byte, 10), mib/2)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
