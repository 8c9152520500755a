"""`python -m tools.build_book` builds the clone's book."""

from gtdue_course.book.build import main

if __name__ == "__main__":
    main()
