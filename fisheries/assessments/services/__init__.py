"""The rules of running and reviewing assessments, shared by the pages, the admin and the API."""
