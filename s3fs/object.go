package s3fs

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

// resumePause is the first wait after a body that broke before its first byte.
const resumePause = 50 * time.Millisecond

// An object is one version of a key.
type object struct {
	bucket *bucket
	*entry
}

// download fills p from an offset. The SDK repeats a request that fails, but not
// one whose body breaks off; that is resumed here from where it stopped.
func (o object) download(ctx context.Context, p []byte, offset int64) error {
	attempts := o.bucket.client.api.Options().RetryMaxAttempts
	emptyBodies := 0
	for {
		body, err := o.get(ctx, offset, int64(len(p)))
		if err != nil {
			return err
		}
		n, err := io.ReadFull(body, p)
		body.Close()
		if err == nil {
			return nil
		}
		p, offset = p[n:], offset+int64(n)
		if n > 0 {
			emptyBodies = 0
			continue
		}
		emptyBodies++
		if emptyBodies >= attempts {
			return o.bucket.explain(err)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(resumePause << min(emptyBodies-1, 8)):
		}
	}
}

func (o object) get(ctx context.Context, offset, length int64) (io.ReadCloser, error) {
	byteRange := fmt.Sprintf("%d-%d", offset, offset+length-1)
	out, err := o.bucket.client.api.GetObject(ctx, &s3.GetObjectInput{
		Bucket:  &o.bucket.name,
		Key:     &o.key,
		Range:   aws.String("bytes=" + byteRange),
		IfMatch: o.ifMatch(),
	})
	if err != nil {
		switch answerOf(err).status {
		case http.StatusPreconditionFailed, http.StatusNotFound, http.StatusRequestedRangeNotSatisfiable:
			return nil, errChanged()
		}
		return nil, o.bucket.explain(err)
	}
	// A store may ignore either header.
	isFromStart := out.ContentRange == nil && offset == 0
	isRangeAskedFor := strings.HasPrefix(aws.ToString(out.ContentRange), "bytes "+byteRange+"/")
	switch {
	case !o.hasETag(aws.ToString(out.ETag)):
		err = errChanged()
	case !isFromStart && !isRangeAskedFor:
		err = errNoRange
	default:
		return out.Body, nil
	}
	out.Body.Close()
	return nil, err
}

func (o object) hasETag(etag string) bool {
	return etag == "" || o.etag == "" || strings.Trim(etag, `"`) == strings.Trim(o.etag, `"`)
}

// fill fills p, which starts at a block, from the cache at either end and by one
// download in between.
func (o object) fill(ctx context.Context, p []byte, offset int64) error {
	for len(p) > 0 {
		n := copy(p, o.cached(offset))
		if n == 0 {
			break
		}
		p, offset = p[n:], offset+int64(n)
	}
	for len(p) > 0 {
		last := (len(p) - 1) / blockSize * blockSize
		if copy(p[last:], o.cached(offset+int64(last))) == 0 {
			return o.download(ctx, p, offset)
		}
		p = p[:last]
	}
	return nil
}

func (o object) blockAt(offset int64) blockID {
	return blockID{o.bucket, o.key, o.etag, o.size, offset / blockSize}
}

// cached returns the block that holds an offset, or nil.
func (o object) cached(offset int64) []byte { return o.bucket.client.blocks.get(o.blockAt(offset)) }

// addToCache copies whole blocks into the cache.
func (o object) addToCache(p []byte, offset int64) {
	for at := 0; at < len(p); at += blockSize {
		o.bucket.client.blocks.put(o.blockAt(offset+int64(at)), p[at:min(at+blockSize, len(p))])
	}
}
