"""Each filing's credit facts. The column stays empty for a filing that was stored before they were read."""

import sqlalchemy as sa
from alembic import op

revision = "3"
down_revision = "2"


def upgrade() -> None:
    op.add_column("features", sa.Column("facts", sa.JSON))
