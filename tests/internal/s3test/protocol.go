package s3test

import (
	"cmp"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"time"
)

// serveStore adds to gofakes3 the conditions on GET and on the completion of a
// multipart upload, and the encoding of listings.
func (s *Server) serveStore(w http.ResponseWriter, r *http.Request) {
	etag := s.etag(KeyOf(r))
	ifMatch := r.Header.Get("If-Match")
	isChanged := etag != "" && ifMatch != "" && ifMatch != etag
	isTaken := etag != "" && r.Header.Get("If-None-Match") == "*"
	switch {
	case isChanged || isTaken:
		io.Copy(io.Discard, r.Body)
		Fail(w, http.StatusPreconditionFailed, "PreconditionFailed")
	case r.URL.Query().Get("encoding-type") == "url":
		s.serveEncodedListing(w, r)
	default:
		s.fake.ServeHTTP(w, r)
	}
}

var listedName = regexp.MustCompile(`<(Key|Prefix)>[^<]*`)

func (s *Server) serveEncodedListing(w http.ResponseWriter, r *http.Request) {
	plain := httptest.NewRecorder()
	s.fake.ServeHTTP(plain, r)
	body := listedName.ReplaceAllStringFunc(plain.Body.String(), func(element string) string {
		tag, name, _ := strings.Cut(element, ">")
		return tag + ">" + url.QueryEscape(html.UnescapeString(name))
	})
	const end = "</ListBucketResult>"
	w.WriteHeader(plain.Code)
	io.WriteString(w, strings.Replace(body, end, "<EncodingType>url</EncodingType>"+end, 1))
}

// Cut returns a writer that breaks the connection after n bytes of the body.
func Cut(w http.ResponseWriter, n int) http.ResponseWriter { return &cutter{w, n} }

type cutter struct {
	http.ResponseWriter
	left int
}

func (c *cutter) Write(p []byte) (int, error) {
	if len(p) <= c.left {
		c.left -= len(p)
		return c.ResponseWriter.Write(p)
	}
	c.ResponseWriter.Write(p[:c.left])
	http.NewResponseController(c.ResponseWriter).Flush()
	panic(http.ErrAbortHandler)
}

// Slow delays each request, and holds each answer to a number of bytes a second.
func Slow(delay time.Duration, rate int64) Hook {
	return func(w http.ResponseWriter, r *http.Request, store http.Handler) {
		time.Sleep(delay)
		store.ServeHTTP(&throttle{ResponseWriter: w, rate: rate}, r)
	}
}

type throttle struct {
	http.ResponseWriter
	rate, sent int64
	start      time.Time
}

func (t *throttle) Write(p []byte) (int, error) {
	t.start = cmp.Or(t.start, time.Now())
	t.sent += int64(len(p))
	due := time.Duration(float64(t.sent) / float64(t.rate) * float64(time.Second))
	time.Sleep(time.Until(t.start.Add(due)))
	return t.ResponseWriter.Write(p)
}
