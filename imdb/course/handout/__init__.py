"""What a teacher hands out: starter code, data, samples, a scheme and an autograder."""
