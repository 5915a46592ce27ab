package s3fs

import (
	"io"
	"io/fs"
	"maps"
	"net/url"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"github.com/imf-tev/imf-tev/imf"
)

const (
	// maxPages bounds the listing of one folder, at up to 1,000 names a page. The
	// largest that we write has 4,097 files.
	maxPages = 1000

	everyPage = -1
)

// A listing holds the entries of a folder by key. It is nil if no key starts with
// the folder's, and empty if there is only the marker that a console leaves.
type listing map[string]*entry

// list returns the entries of a folder, from so many pages or from everyPage. It
// remembers a listing that is whole.
func (b *bucket) list(dir string, pages int) (listing, error) {
	if known, ok := b.listings[dir]; ok {
		return known, nil
	}
	prefix := dir + "/"
	if dir == "." {
		prefix = ""
	}
	in := &s3.ListObjectsV2Input{
		Bucket:       &b.name,
		Prefix:       &prefix,
		Delimiter:    aws.String("/"),
		EncodingType: types.EncodingTypeUrl, // XML cannot hold every character of a key
	}
	var found listing
	for n := 1; n <= maxPages; n++ {
		page, err := b.client.api.ListObjectsV2(b.client.ctx, in)
		if err != nil {
			return nil, b.explain(err)
		}
		found = found.withPage(prefix, page)
		if !aws.ToBool(page.IsTruncated) {
			b.listings[dir] = found
			return found, nil
		}
		if n == pages && found != nil {
			return found, nil
		}
		next := aws.ToString(page.NextContinuationToken)
		if next == "" || next == aws.ToString(in.ContinuationToken) {
			return nil, imf.Failf("the store gave part of a listing, and no way to the rest")
		}
		in.ContinuationToken = &next
	}
	return nil, imf.Failf("the listing is past the limit of %d pages", maxPages).
		Advise("use a prefix with fewer objects")
}

func (l listing) withPage(prefix string, page *s3.ListObjectsV2Output) listing {
	if l == nil && len(page.Contents)+len(page.CommonPrefixes) > 0 {
		l = listing{}
	}
	decode := func(key *string) string {
		decoded, err := url.QueryUnescape(aws.ToString(key))
		if err != nil || page.EncodingType != types.EncodingTypeUrl { // some stores ignore the request to encode
			return aws.ToString(key)
		}
		return decoded
	}
	for _, o := range page.Contents {
		l.add(prefix, objectEntry(decode(o.Key), aws.ToInt64(o.Size), o.ETag, o.LastModified))
	}
	for _, p := range page.CommonPrefixes {
		l.add(prefix, folderEntry(strings.TrimSuffix(decode(p.Prefix), "/")))
	}
	return l
}

// add leaves out a key that no path can name.
func (l listing) add(prefix string, e *entry) {
	name, isInside := strings.CutPrefix(e.key, prefix)
	if !isInside || name == "." || !fs.ValidPath(name) || strings.Contains(name, "/") {
		return
	}
	namesake := l[e.key]
	switch {
	case namesake == nil, e.hidesFolder():
		l[e.key] = e
	case e.isDir && !namesake.hidesFolder():
		l[e.key] = e
	}
}

func (l listing) sorted() []fs.DirEntry {
	entries := make([]fs.DirEntry, 0, len(l))
	for _, key := range slices.Sorted(maps.Keys(l)) {
		entries = append(entries, fs.FileInfoToDirEntry(l[key]))
	}
	return entries
}

// An entry is the [fs.FileInfo] of an object or a folder.
type entry struct {
	key      string
	isDir    bool
	size     int64
	etag     string
	modified time.Time
}

func folderEntry(key string) *entry { return &entry{key: key, isDir: true} }

// objectEntry drops the milliseconds of the time, which a listing has and HEAD does not.
func objectEntry(key string, size int64, etag *string, modified *time.Time) *entry {
	at := aws.ToTime(modified).UTC().Truncate(time.Second)
	return &entry{key: key, size: max(size, 0), etag: aws.ToString(etag), modified: at}
}

func (e *entry) Name() string       { return path.Base(e.key) }
func (e *entry) Size() int64        { return e.size }
func (e *entry) ModTime() time.Time { return e.modified }
func (e *entry) IsDir() bool        { return e.isDir }
func (e *entry) Sys() any           { return nil }

func (e *entry) Mode() fs.FileMode {
	if e.isDir {
		return fs.ModeDir | 0o755
	}
	return 0o644
}

// hidesFolder reports whether an object counts in place of a folder of the same name.
// An empty one does not, as some tools mark a folder with it.
func (e *entry) hidesFolder() bool { return e.size > 0 && path.Ext(e.key) != "" }

// ifMatch returns the value for an If-Match header, or nil.
func (e *entry) ifMatch() *string {
	if e.etag == "" {
		return nil
	}
	return &e.etag
}

// An openFolder is an [fs.ReadDirFile].
type openFolder struct {
	bucket *bucket
	entry  *entry
	given  int // entries that ReadDir has returned
}

func (d *openFolder) Stat() (fs.FileInfo, error) { return d.entry, nil }
func (d *openFolder) Close() error               { return nil }

func (d *openFolder) Read([]byte) (int, error) {
	return 0, &fs.PathError{Op: "read", Path: d.bucket.url(d.entry.key), Err: fs.ErrInvalid}
}

func (d *openFolder) ReadDir(n int) ([]fs.DirEntry, error) {
	entries, err := d.bucket.ReadDir(d.entry.key)
	if err != nil {
		return nil, err
	}
	entries = entries[min(d.given, len(entries)):]
	if n > 0 && len(entries) == 0 {
		return nil, io.EOF
	}
	if n > 0 {
		entries = entries[:min(n, len(entries))]
	}
	d.given += len(entries)
	return entries, nil
}
