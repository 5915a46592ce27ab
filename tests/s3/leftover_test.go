package s3

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/s3fs"
	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

// delayAssetMap holds back the first attempt to put the ASSETMAP, and ends it with
// first. Later attempts end with later. The channel gets a function that lets the
// store carry out the first attempt.
func delayAssetMap(first, later s3test.Hook) (s3test.Hook, <-chan func()) {
	delayed := make(chan func(), 1)
	return func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		if r.Method != http.MethodPut || s3test.KeyOf(r) != "vf/ASSETMAP.xml" {
			store.ServeHTTP(w, r)
			return
		}
		body, _ := io.ReadAll(r.Body)
		if !isFirstAttempt(r) {
			later(w, r, store)
			return
		}
		late := httptest.NewRequest(r.Method, r.RequestURI, bytes.NewReader(body))
		late.Header = r.Header.Clone()
		delayed <- func() { store.ServeHTTP(httptest.NewRecorder(), late) }
		first(w, r, store)
	}, delayed
}

func TestAssetMapThatLandsLateHasItsFiles(t *testing.T) {
	s := startServer(t)
	s.PutFolder("ov", sample("package"))
	testkit.NoError(t, add(t, t.Context(), "first"))
	earlier := s.Objects("vf")
	s.Replace("vf", nil)
	testkit.NoError(t, add(t, t.Context(), "second"))
	whole := s.Objects("vf")

	timedOut := failAll(http.StatusGatewayTimeout, "GatewayTimeout")
	refused := failAll(http.StatusInternalServerError, "InternalError")
	for _, c := range []struct {
		name         string
		first, later s3test.Hook
	}{
		{"no answer", hangUp, hangUp},
		{"no answer, then refusals", hangUp, refused},
		{"a proxy gives up", timedOut, timedOut},
	} {
		for _, before := range []map[string]string{nil, earlier} {
			s.Replace("vf", before)
			hook, delayed := delayAssetMap(c.first, c.later)
			s.SetHook(hook)
			err := add(t, t.Context(), "second")
			if !errors.Is(err, s3fs.ErrNotCleared) || !strings.Contains(err.Error(), "may still appear") {
				t.Fatalf("%s: got %v", c.name, err)
			}
			if !holdsAll(s.Objects("vf"), before) {
				t.Errorf("%s: the earlier package is damaged", c.name)
			}
			land := <-delayed
			land()
			if left := s.Objects("vf"); !holdsAll(left, whole) {
				t.Errorf("%s: the late ASSETMAP has only %q", c.name, slices.Sorted(maps.Keys(left)))
			}
		}
	}
}

func TestProgramTellsOfAnUploadThatItCannotAbort(t *testing.T) {
	u := newUser(t)
	u.create("large.bin", strings.Repeat("x", 9*mib))
	u.SetHook(func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		if r.Method == http.MethodDelete || r.URL.Query().Get("partNumber") == "2" {
			io.Copy(io.Discard, r.Body)
			s3test.Fail(w, http.StatusForbidden, "AccessDenied")
			return
		}
		store.ServeHTTP(w, r)
	})
	const warning = `: warning: the unfinished upload "`
	u.fails("sidecar samples/package large.bin --as-is -o @vf", 1, "@vf/large.bin"+warning, "access denied")
	u.fails("wrap samples/chapters.xml --resource large.bin -o @a.mxf", 1, "@a.mxf"+warning, "[output-leftover]")
	if n := openUploads(t, u.Server); n != 2 {
		t.Errorf("%d uploads are left", n)
	}
}
