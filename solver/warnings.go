package solver

// A Warning says why a result, though computed rightly, may mislead.
type Warning struct {
	// Code is for programs, such as "still-growing". Text is for people.
	Code string `json:"code"`
	Text string `json:"text"`
}
