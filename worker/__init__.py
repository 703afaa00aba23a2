"""The process that runs jobs, and the Celery worker that keeps a pool of them."""
