package s3fs

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/base64"
	"net/http"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	"golang.org/x/sync/errgroup"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
)

const (
	// S3 takes up to 10,000 parts, each but the last of 5 MiB or more.
	partSize     = 8 << 20
	maxParts     = 10_000
	partsAtATime = 3

	// markName is the metadata key under which an object carries [sink.mark].
	markName = "imf-tev-write"
)

// An upload is a file on its way. Its bytes are in memory, or else in the parts of
// a multipart upload, which nobody can see until it is completed.
type upload struct {
	sink   *sink
	key    string
	old    *entry // what it replaces, or nil
	buffer []byte

	id      *string // of the multipart upload, while there is one
	parts   []*types.CompletedPart
	sending *errgroup.Group
	ctx     context.Context // ends when a part fails

	outcome  outcome
	undoCopy string // the key of a copy of old
}

func newUpload(s *sink, key string, old *entry) *upload {
	u := &upload{sink: s, key: key, old: old}
	u.sending, u.ctx = errgroup.WithContext(s.bucket.client.ctx)
	u.sending.SetLimit(partsAtATime)
	return u
}

func (u *upload) client() *Client { return u.sink.bucket.client }

func (u *upload) Write(p []byte) (int, error) {
	for done := 0; done < len(p); {
		if len(u.buffer) == partSize {
			if err := u.sendPart(); err != nil {
				return done, err
			}
			u.buffer = make([]byte, 0, partSize)
		}
		n := min(len(p)-done, partSize-len(u.buffer))
		u.buffer = append(u.buffer, p[done:done+n]...)
		done += n
	}
	return len(p), nil
}

// contentType must be called while the buffer still holds the start of the file.
func (u *upload) contentType() *string {
	return aws.String(filetype.Detect(u.buffer[:min(len(u.buffer), filetype.HeadSize)], u.key))
}

func (u *upload) beginMultipart() error {
	out, err := u.client().api.CreateMultipartUpload(u.sink.uncancelled, &s3.CreateMultipartUploadInput{
		Bucket:      &u.sink.bucket.name,
		Key:         &u.key,
		ContentType: u.contentType(),
		Metadata:    map[string]string{markName: u.sink.mark},
	})
	if err != nil {
		return u.sink.failed(u.key, err)
	}
	u.id = aws.String(aws.ToString(out.UploadId))
	return nil
}

// sendPart hands the buffer over, to be sent while the next is filled.
func (u *upload) sendPart() error {
	if err := context.Cause(u.ctx); err != nil {
		return err
	}
	if len(u.parts) == maxParts {
		return u.sink.place(u.key).
			Failf("the file is past the limit of %d bytes for S3", int64(maxParts)*partSize).
			Advise("write it to a disk")
	}
	if u.id == nil {
		if err := u.beginMultipart(); err != nil {
			return err
		}
	}
	data := u.buffer
	u.buffer = nil
	part := &types.CompletedPart{PartNumber: aws.Int32(int32(len(u.parts) + 1))}
	u.parts = append(u.parts, part)
	u.sending.Go(func() error {
		out, err := u.client().transfers.UploadPart(u.ctx, &s3.UploadPartInput{
			Bucket:     &u.sink.bucket.name,
			Key:        &u.key,
			UploadId:   u.id,
			PartNumber: part.PartNumber,
			Body:       bytes.NewReader(data),
			ContentMD5: contentMD5(data),
		})
		if err != nil {
			return u.sink.failed(u.key, err)
		}
		part.ETag = out.ETag
		return nil
	})
	return nil
}

// flush sends the last part, and waits for all.
func (u *upload) flush() error {
	if err := u.sendPart(); err != nil {
		return err
	}
	return u.sending.Wait()
}

func contentMD5(data []byte) *string {
	sum := md5.Sum(data)
	return aws.String(base64.StdEncoding.EncodeToString(sum[:]))
}

// abort frees the parts, which the store would otherwise keep and charge for. The
// upload keeps its id if that fails.
func (u *upload) abort() error {
	if u.id == nil {
		return nil
	}
	in := &s3.AbortMultipartUploadInput{Bucket: &u.sink.bucket.name, Key: &u.key, UploadId: u.id}
	_, err := u.client().api.AbortMultipartUpload(u.sink.uncancelled, in)
	if err != nil && answerOf(err).status != http.StatusNotFound {
		return err
	}
	u.id = nil
	return nil
}

// leftover is the warning for an upload that could not be aborted.
func (u *upload) leftover() imf.Finding {
	f := rule.OutputLeftover.At(u.sink.place(u.key),
		"the unfinished upload %.1024q could not be aborted, so the store keeps its parts and may charge for them",
		*u.id)
	f.Advice = `remove it with "aws s3api abort-multipart-upload", which needs the right s3:AbortMultipartUpload`
	return f
}
